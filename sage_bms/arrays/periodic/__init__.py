"""The linear complexity and the relations of periodic arrays, by BMS or from the annihilator."""

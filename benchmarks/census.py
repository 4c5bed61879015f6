"""On how many small codes does each method reach the true correcting capacity?"""

from examples import census, census_row


def main():
    rows = [census_row(row) for family in census().values() for row in family]
    rows = [row for row in rows if len(row.code.orders()) == 2 and row.minimum_distance >= 3]
    # The paper's radius is the column that the census found by trying every offset.
    radii = {
        "the paper's decoder": lambda row: row.paper_radius,
        "half the apparent distance": lambda row: (row.code.apparent_distance() - 1) // 2,
        "C.decoder('BMS')": lambda row: row.code.decoder("BMS").decoding_radius(),
    }
    print(f"Of {len(rows)} codes in two variables with d >= 3, the radius is (d - 1) // 2 for")
    for name, radius in radii.items():
        count = sum(radius(row) == (row.minimum_distance - 1) // 2 for row in rows)
        print(f"  {name:<28}{count:>4}{count / len(rows):>6.0%}")


if __name__ == "__main__":
    main()

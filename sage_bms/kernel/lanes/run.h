/*
 * A run of BMS in all lanes at once, in the arrangement of Kötter (1998). No branch depends on a
 * single word. In one variable there is one row, and this is the Berlekamp-Massey algorithm.
 *
 * Row j has the polynomial f_j, whose leading monomial is x^s y^j for some s that differs between
 * the lanes. Its coefficient [drop][b] belongs to the monomial with y^b whose total degree lies
 * `drop` below that of the leading monomial. The auxiliary polynomial g_j is stored by the total
 * degree of the entries that it read when it failed. With these two conventions, no update needs
 * to shift a polynomial.
 *
 * At the index (x, y), the *partner* of row j is row y - j. A failure of f_j is cancelled by the
 * partner's auxiliary polynomial, which f_j replaces if the footprint grows.
 *
 * pass.h includes this file once for each register width, so it has no include guard.
 */

LANES_INLINE Plane *entry_at(const LaneSpace *space, int degree, int y)
{
    return (Plane *)space->entries + ((size_t)degree * 2 * space->plan->rows + y) * space->m;
}

LANES_INLINE Plane *polynomial_at(const LaneSpace *space, int row)
{
    return (Plane *)space->polynomials + row * polynomial_planes(space);
}

LANES_INLINE Plane *auxiliary_at(const LaneSpace *space, int row, int degree)
{
    const LanePlan *plan = space->plan;
    return (Plane *)space->auxiliaries
           + ((size_t)row * 2 * plan->cap + degree) * plan->rows * space->m;
}

LANES_INLINE Plane *footprint_row(const LaneSpace *space, int row)
{
    return (Plane *)space->footprint + (size_t)row * (2 * space->plan->cap + 1);
}

/* Compute the discrepancy of a row at the index (x, y). */
LANES_FUNCTION void find_discrepancy(const LaneSpace *space, int row, int x, int y, Plane *result)
{
    const int m = space->m, rows = space->plan->rows;
    const int degree = smaller(space->degrees[row], x + row);
    for (int b = 0; b < rows && b <= degree; b++) {
        /* Among the monomials of the leading degree, those with more of y come after the lead. */
        const int drop = b > row, count = degree - b + 1 - drop;
        if (count > 0)
            add_products(m, result, polynomial_at(space, row) + (drop * rows + b) * m,
                         entry_at(space, x + y - drop, y - row + b), count, rows * m,
                         -2 * rows * m);
    }
}

/*
 * Cancel the discrepancy of a row. In the lanes where the footprint `grows`, add the new points,
 * and write the old polynomial divided by its discrepancy to `next_auxiliary`.
 */
LANES_FUNCTION void update_row(const LaneSpace *space, int row, int x, int y, Plane grows,
                               const Plane *partner_footprint, Plane *next_auxiliary)
{
    const int m = space->m, rows = space->plan->rows, cap = space->plan->cap;
    const Plane *discrepancy = (Plane *)space->discrepancies + row * m;
    const bool is_growing = any_lane(grows);
    Plane inverse[MAX_LANE_DEGREE], *footprint = footprint_row(space, row);
    const int old_degree = space->degrees[row];
    if (is_growing) {
        invert_lanes(m, inverse, discrepancy);
        memset(next_auxiliary, 0, polynomial_planes(space) * sizeof(Plane));
        for (int i = 0; i <= x; i++) {
            footprint[i] |= grows & ~partner_footprint[x - i];
            if (i + row >= space->degrees[row] && any_lane(footprint[i]))
                space->degrees[row] = smaller(i + row + 1, cap);
        }
    }
    const int degree = space->degrees[row];
    for (int drop = 0; drop <= smaller(degree, x + y); drop++)
        for (int b = 0; b < rows && b <= degree - drop; b++) {
            const int place = (drop * rows + b) * m;
            Plane *coefficient = polynomial_at(space, row) + place;
            if (is_growing && b <= old_degree - drop)
                add_products(m, next_auxiliary + place, inverse, coefficient, 1, 0, 0);
            add_products(m, coefficient, discrepancy,
                         auxiliary_at(space, y - row, x + y - drop) + b * m, 1, 0, 0);
        }
}

/* Update a row and its partner, each of which reads the state of the other before the update. */
LANES_FUNCTION void update_pair(const LaneSpace *space, int row, int x, int y, const Plane *fails,
                                const Plane *grows)
{
    const LanePlan *plan = space->plan;
    const int pair[2] = {row, y - row}, count = 2 * row == y ? 1 : 2, m = space->m;
    const size_t size = polynomial_planes(space);
    Plane *next = space->scratch, *old_footprints = next + 2 * size;
    for (int k = 0; k < count; k++)
        memcpy(old_footprints + k * (x + 1), footprint_row(space, y - pair[k]),
               (x + 1) * sizeof(Plane));
    for (int k = 0; k < count; k++)
        if (any_lane(fails[pair[k]]))
            update_row(space, pair[k], x, y, grows[pair[k]], old_footprints + k * (x + 1),
                       next + k * size);
    for (int k = 0; k < count; k++) {
        const Plane where = grows[pair[k]];
        for (int drop = 0; drop <= x + y && any_lane(where); drop++) {
            Plane *auxiliary = auxiliary_at(space, y - pair[k], x + y - drop);
            const size_t planes = smaller(plan->rows, x + y - drop + 1) * m;
            if (drop <= plan->cap)
                copy_where(auxiliary, where, next + k * size + drop * plan->rows * m, planes);
            else
                for (size_t i = 0; i < planes; i++)
                    auxiliary[i] &= ~where;
        }
    }
}

/* Update all polynomials so that they also predict the entry at (x, y). */
LANES_FUNCTION void step_lanes(const LaneSpace *space, int x, int y)
{
    const LanePlan *plan = space->plan;
    const int m = space->m, last = smaller(y, plan->rows - 1), first = y - last;
    Plane *discrepancies = space->discrepancies, *entry = entry_at(space, x + y, y);
    /* For each row, the lanes in which it is tested, and those in which it has a vote. A row has a
     * vote if its failure would make the footprint grow. */
    Plane *tested = (Plane *)space->scratch + 2 * polynomial_planes(space) + 4 * plan->cap;
    Plane *voting = tested + plan->rows;
    memset(discrepancies + first * m, 0, (last - first + 1) * m * sizeof(Plane));
    for (int j = first; j <= last; j++) {
        const Plane *own = footprint_row(space, j), *partner = footprint_row(space, y - j);
        Plane has_vote = {0};
        for (int i = 0; i <= x; i++)
            has_vote |= ~(own[i] | partner[x - i]);
        tested[j] = ~own[x], voting[j] = has_vote;
        if (any_lane(tested[j]))
            find_discrepancy(space, j, x, y, discrepancies + j * m);
    }
    if (!plan->is_known[(x + y) * 2 * plan->rows + y]) {
        /* The entry is still zero, so each discrepancy is a prediction. Take that of any row with a
         * vote, or else of any tested row. A wrong choice fails the final check. */
        for (int j = first; j <= last; j++)
            copy_where(entry, tested[j], discrepancies + j * m, m);
        for (int j = first; j <= last; j++)
            copy_where(entry, voting[j], discrepancies + j * m, m);
        for (int j = first; j <= last; j++)
            for (int k = 0; k < m; k++)
                discrepancies[j * m + k] ^= entry[k];
    }
    /* From here on, the two masks hold the lanes in which a row fails, and in which it grows. */
    for (int j = first; j <= last; j++) {
        Plane fails = {0};
        for (int k = 0; k < m; k++)
            fails |= discrepancies[j * m + k] &= tested[j];
        tested[j] = fails, voting[j] &= fails;
    }
    for (int j = first; 2 * j <= y; j++)
        update_pair(space, j, x, y, tested, voting);
}

/* Start from f_j = y^j and g_j = 0, and visit the indices in graded order. */
LANES_FUNCTION void walk_lanes(const LaneSpace *space)
{
    const LanePlan *plan = space->plan;
    const size_t rows = plan->rows, size = polynomial_planes(space);
    memset(space->polynomials, 0, rows * size * sizeof(Plane));
    memset(space->auxiliaries, 0, rows * 2 * plan->cap * rows * space->m * sizeof(Plane));
    memset(space->footprint, 0, rows * (2 * plan->cap + 1) * sizeof(Plane));
    for (int j = 0; j < plan->rows; j++) {
        polynomial_at(space, j)[j * space->m] = ~(Plane){0};
        space->degrees[j] = j;
    }
    for (int degree = 0; degree < 2 * plan->cap; degree++)
        for (int y = 0; y <= smaller(degree, 2 * plan->rows - 2); y++)
            if (!stop_after(space->watch, size * space->m))
                step_lanes(space, degree - y, y);
}

/* Fill `space->nonzero`. On a torus a monomial factor has no zeros, so each polynomial can be
 * evaluated as it is stored, as if its leading monomial had the total degree `cap`. */
LANES_FUNCTION void evaluate_lanes(const LaneSpace *space)
{
    const LanePlan *plan = space->plan;
    const int points = plan->points_per_line, tests = plan->tests;
    Plane *nonzero = space->nonzero, *on_lines = space->on_lines;
    memset(nonzero, 0, space->length * sizeof(Plane));
    for (int row = 0; row < plan->tested_rows; row++) {
        apply_bit_map(&plan->to_lines, polynomial_at(space, row), on_lines, space->sums);
        for (int line = 0; line < plan->lines && !stop_after(space->watch, 8 * points * tests);
             line++) {
            const Plane *value = space->values;
            const int32_t *positions = plan->positions + (size_t)line * points;
            apply_bit_map(&plan->along_line, on_lines + (size_t)line * plan->along_line.inputs,
                          space->values, space->sums);
            for (int point = 0; point < points; point++) {
                Plane any = nonzero[positions[point]];
                for (int test = 0; test < tests; test++)
                    any |= *value++;
                nonzero[positions[point]] = any;
            }
        }
    }
}

/* From the packed syndromes in `space->images`, find the footprints and the common zeros. */
LANES_FUNCTION void locate_in_lanes(const LaneSpace *space)
{
    const BitMap *to_entries = &space->plan->to_entries;
    for (int column = 0; 64 * column < to_entries->inputs; column++) {
        Plane *planes = (Plane *)space->syndromes + 64 * column;
        for (size_t lane = 0; lane < 8 * PLANE_BYTES; lane++)
            ((Limb *)(planes + lane % 64))[lane / 64] =
                little_endian_limb(space->images + lane * space->image_bytes + 8 * column);
        transpose_limbs(planes);
    }
    apply_bit_map(to_entries, space->syndromes, space->entries, space->sums);
    walk_lanes(space);
    evaluate_lanes(space);
}

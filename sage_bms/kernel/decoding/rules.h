/*
 * The state of a run, and computing modulo its polynomials.
 *
 * The points of the footprint Δ are numbered by *slots*, in the order in which they joined. A
 * polynomial X^s - Σ c_m X^m is stored as its *rule*, which is the array of the logarithms of the
 * c_m, indexed by slot. The *normal form* of any monomial outside Δ is such a rule too, and is
 * computed from the normal form of a divisor.
 */
#pragma once

#include "plan.h"

/* The slot of a monomial outside the footprint. */
enum { OUTSIDE = -1 };

/* The status of a polynomial at the current index. */
typedef enum {
    IDLE,   /* its leading exponent is not under the index */
    SAFE,   /* a failure would make the footprint too large, so it needs no test */
    TESTED, /* `expected` is the entry that it predicts */
    FAILED, /* its prediction was wrong by `discrepancy` */
} Verdict;

typedef struct {
    Key key; /* of the leading exponent */
    Row lead;
    Row span; /* the present index minus the leading exponent */
    Verdict verdict;
    Label expected;
    Log discrepancy;
} Polynomial;

/*
 * The *span* of a failure is its index minus the leading exponent, and Γ is the set of the points
 * under some span. Each point of Γ has an auxiliary polynomial, which fails with exactly that span.
 * Adding a multiple of this polynomial cancels any later discrepancy with the same span. It is
 * stored by its coefficients on Δ, scaled so that its own discrepancy is 1.
 */
typedef struct {
    Row span;
    int size; /* of Δ when it was made, and so the number of its coefficients */
} Auxiliary;

/* The normal form of one monomial. */
typedef struct {
    const Log *rule;
    uint64_t version; /* of the polynomials for which it holds */
} Form;

/* The counters of a run. The arrays of points only grow, so restoring these counters undoes a
 * branch. */
typedef struct {
    int size;    /* of Δ */
    int spanned; /* the size of Γ, the points under a span; without erasures Γ is Δ */
    int count;   /* of the polynomials */
    Row settled; /* past this row, a polynomial can fail only if Γ grows */
} Sizes;

typedef struct {
    Field field;
    Plan plan;
    Watch *watch;
    Sizes now;
    int capacity;     /* the most points that Γ may have */
    int max_corners; /* the length of the arrays of polynomials */
    uint64_t version; /* rises whenever the polynomials change */
    /* By row. */
    Log *table;     /* the entries so far */
    int32_t *slots; /* in Δ, or OUTSIDE */
    int32_t *spans; /* its place in Γ, or OUTSIDE */
    Form *forms;
    /* By point. */
    Row *footprint;
    Key *footprint_keys;
    Auxiliary *auxiliaries;
    Log *auxiliary_coefficients; /* [points][points] */
    /* By polynomial. A rule takes `plan.points` logs, and is zero past the present size. */
    Polynomial *polynomials, *new_polynomials;
    Log *rules, *new_rules;
    /* Normal forms are cut from this pool, which is emptied when the polynomials change. */
    Log *pool;
    size_t pool_used;
    Label *sum; /* space for one rule, as labels */
    Log *zeros; /* the rule 0 */
} Run;

static Run new_run(const Field *f, const Plan *plan, Memory *memory, Watch *watch)
{
    const size_t rows = plan->length + 1, points = plan->points;
    const size_t corners =
        plan->variables * points + 1 < rows ? plan->variables * points + 1 : rows;
    const size_t rule_bytes = points * sizeof(Log);
    Run run = {.field = *f, .plan = *plan, .watch = watch, .max_corners = (int)corners};
    run.table = ALLOCATE(memory, Log, rows);
    run.slots = ALLOCATE(memory, int32_t, rows);
    run.spans = ALLOCATE(memory, int32_t, rows);
    run.forms = ALLOCATE(memory, Form, rows);
    run.footprint = ALLOCATE(memory, Row, points);
    run.footprint_keys = ALLOCATE(memory, Key, points);
    run.polynomials = ALLOCATE(memory, Polynomial, corners);
    run.new_polynomials = ALLOCATE(memory, Polynomial, corners);
    run.rules = allocate_uninitialised(memory, corners * rule_bytes);
    run.new_rules = allocate_uninitialised(memory, corners * rule_bytes);
    run.auxiliaries = ALLOCATE(memory, Auxiliary, points);
    run.auxiliary_coefficients = allocate_uninitialised(memory, points * rule_bytes);
    run.pool = allocate_uninitialised(memory, rows * rule_bytes);
    run.sum = ALLOCATE(memory, Label, points);
    run.zeros = ALLOCATE(memory, Log, points);
    if (!memory->failed) {
        for (size_t m = 0; m < points; m++)
            run.zeros[m] = f->zero;
        run.table[plan->length] = f->zero;
        for (size_t row = 0; row < rows; row++)
            run.slots[row] = run.spans[row] = OUTSIDE;
    }
    return run;
}

ALWAYS_INLINE Log *rule_of(const Run *run, int polynomial)
{
    return run->rules + (size_t)polynomial * run->plan.points;
}

/* Forget all normal forms but those of the leading exponents, which are the rules. */
static inline void renew_forms(Run *run)
{
    run->version++;
    run->pool_used = 0;
    for (int i = 0; i < run->now.count; i++)
        run->forms[run->polynomials[i].lead] = (Form){rule_of(run, i), run->version};
}

ALWAYS_INLINE bool is_spanned(const Run *run, Row row) { return run->spans[row] >= 0; }

static const Log *new_normal_form(Run *run, Row row);

ALWAYS_INLINE const Log *normal_form(Run *run, Row row)
{
    return run->forms[row].version == run->version ? run->forms[row].rule
                                                   : new_normal_form(run, row);
}

/* Write the logs of the normal form of X^shift times a rule, which they may replace. */
static void shift_rule(Run *run, Log *shifted, const Log *rule, Key shift)
{
    const Field f = run->field;
    const int size = run->now.size;
    Label *restrict sum = run->sum;
    /* Find the normal forms first, since that uses the same `sum`. */
    for (int m = 0; m < size; m++) {
        const Row row = row_of(&run->plan, run->footprint_keys[m] + shift);
        if (run->forms[row].version != run->version && run->slots[row] == OUTSIDE
            && !is_zero(&f, rule[m]))
            new_normal_form(run, row);
    }
    for (int m = 0; m < size; m++)
        sum[m] = 0;
    for (int m = 0; m < size; m++) {
        const Row row = row_of(&run->plan, run->footprint_keys[m] + shift);
        const int32_t slot = run->slots[row];
        if (slot != OUTSIDE)
            sum[slot] = add(&f, sum[slot], label_of(&f, rule[m]));
        else if (!is_zero(&f, rule[m]))
            add_multiple(&f, sum, rule[m], run->forms[row].rule, size);
    }
    take_logs(&f, shifted, sum, size);
    stop_after(run->watch, 4 * size);
}

static const Log *new_normal_form(Run *run, Row row)
{
    const Row *below = rows_below(&run->plan, row);
    Log *form = run->pool + run->pool_used;
    run->pool_used += run->now.size;
    /* Setting the form to zero first ends the recursion even if the polynomials are
     * inconsistent. */
    run->forms[row] = (Form){run->zeros, run->version};
    for (int j = run->plan.variables - 1; j >= 0; j--)
        if (below[j] != NO_ROW && run->slots[below[j]] == OUTSIDE) {
            shift_rule(run, form, normal_form(run, below[j]), variable_key(&run->plan, j));
            run->forms[row].rule = form;
            break;
        }
    return run->forms[row].rule;
}

/* Return Σ c_m u[m + shift], for the rule c and the entries u. */
ALWAYS_INLINE Label apply_rule(const Run *run, const Log *rule, Key shift)
{
    const Field *f = &run->field;
    Label total = 0;
    for (int m = 0; m < run->now.size; m++) {
        Log entry = run->table[row_of(&run->plan, run->footprint_keys[m] + shift)];
        total = add(f, total, product(f, rule[m], entry));
    }
    return total;
}

/*
 * The state of a run, and arithmetic modulo the polynomials of the run.
 *
 * The points of the footprint Δ are numbered by *slots*, in the order in which they joined Δ. A
 * polynomial X^s - Σ c_m X^m is stored as its *rule*, which is the array of the logarithms of the
 * coefficients c_m, indexed by slot. The *normal form* of a monomial outside Δ is stored as a rule
 * too, and is computed from the normal form of a divisor of the monomial.
 */
#pragma once

#include "plan.h"

/* The slot of a monomial outside the footprint. */
enum { OUTSIDE = -1 };

/* The status of a polynomial at the current index. */
typedef enum {
    IDLE,   /* the leading monomial does not divide the monomial of the index */
    SAFE,   /* a failure would make the footprint too large, so no test is needed */
    TESTED, /* the polynomial predicts that the entry is `expected` */
    FAILED, /* the prediction was wrong by `discrepancy` */
} Verdict;

typedef struct {
    Key key; /* the key of the leading monomial */
    Row lead;
    Row span; /* the present index minus the leading exponent */
    Verdict verdict;
    Label expected;
    Log discrepancy;
} Polynomial;

/*
 * When a polynomial fails, its *span* is the index minus its leading exponent. Γ is the set of all
 * divisors of the spans so far. Each point of Γ has an auxiliary polynomial, which fails with
 * exactly that point as its span. Adding a multiple of the auxiliary polynomial cancels any later
 * discrepancy with the same span. An auxiliary polynomial is stored as its coefficients on Δ,
 * scaled so that its own discrepancy is 1.
 */
typedef struct {
    Row span;
    int size; /* the number of coefficients, which was the size of Δ at the time */
} Auxiliary;

/* The normal form of one monomial. */
typedef struct {
    const Log *rule;
    uint64_t version; /* the form is valid while this equals the `version` of the run */
} Form;

/* The counters of a run. The arrays of points only grow, so restoring these counters undoes a
 * branch. */
typedef struct {
    int size;    /* the size of Δ */
    int spanned; /* the size of Γ; without erasures, Γ is the same set as Δ */
    int count;   /* the number of polynomials */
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
    /* These arrays have one item for each row of the walk. */
    Log *table;     /* the entries so far */
    int32_t *slots; /* the slot of the row in Δ, or OUTSIDE */
    int32_t *spans; /* the place of the row in Γ, or OUTSIDE */
    Form *forms;
    /* These arrays have one item for each point of Δ or of Γ. */
    Row *footprint;
    Key *footprint_keys;
    Auxiliary *auxiliaries;
    Log *auxiliary_coefficients; /* [points][points] */
    /* These arrays have one item for each polynomial. Each rule has room for `plan.points`
     * coefficients, and the coefficients beyond the size of Δ are zero. */
    Polynomial *polynomials, *new_polynomials;
    Log *rules, *new_rules;
    /* The storage for normal forms, which is emptied whenever the polynomials change. */
    Log *pool;
    size_t pool_used;
    Label *sum; /* scratch space for one rule, as labels */
    Log *zeros; /* the rule whose coefficients are all zero */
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

/* Discard all normal forms. The normal forms of the leading monomials are then set again, because
 * they are the rules of the polynomials. */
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

/* Multiply a rule by X^shift, and write the normal form of the product to `shifted`. The arrays
 * `shifted` and `rule` may be the same. */
static void shift_rule(Run *run, Log *shifted, const Log *rule, Key shift)
{
    const Field f = run->field;
    const int size = run->now.size;
    Label *restrict sum = run->sum;
    /* Compute the missing normal forms first, because that computation also uses `sum`. */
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

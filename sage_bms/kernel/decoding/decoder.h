/*
 * The path of a word, stage by stage:
 *
 *     syndromes.h   the word's syndromes
 *     sakata.h      the relations of the array that they start, with votes.h for the rest of it
 *     positions.h   the common zeros of the relations
 *     values.h      the error values
 *     syndromes.h   the check that these errors explain every syndrome
 *     outcome.h     the nearest errors so far, or the list
 *
 * With trials, the path branches in two places. Before the run, the positions and values of the
 * first errors are guessed. During the run, a TRIED entry takes each value that the votes leave
 * possible.
 *
 * The headers name their sources by author and year; docs/reference/sources.rst lists them.
 */
#pragma once

#include "values.h"
#include "votes.h"

typedef struct {
    Checks checks;
    Plan plan;
    Monomials monomials;
    int guesses;  /* the most errors that are guessed before a run */
    int distance; /* a lower bound on the minimum distance */
} Decoder;

/* The state of the run at a TRIED entry, which is restored before each value is tried. */
typedef struct {
    Ballot ballot;
    Polynomial *polynomials;
    Log *rules;
} Fork;

/* The working space of one thread. */
typedef struct {
    const Decoder *decoder;
    Syndromes syndromes;
    Run run;
    Sieve sieve;
    Solver solver;
    Outcome outcome;
    Log *form;  /* scratch space for one rule */
    /* The values from which the entries are computed: first the syndromes, minus those of the
     * guessed errors, and then the values that the run finds. */
    Log *slots;
    Label *guessed_syndromes; /* the syndromes that remain after each guess: [guesses][checks] */
    Fork *forks;              /* one fork for each TRIED entry, and one more for plain votes */
    Pattern pattern;          /* the guessed errors, followed by the errors that a run finds */
    Word erased;              /* 1 at each erased position; its pointer is NULL without erasures */
    int32_t *erasures;
} Work;

static void start_work(Work *work, const Decoder *decoder, Memory *memory, Watch *watch)
{
    const Checks *checks = &decoder->checks;
    const Plan *plan = &decoder->plan;
    const size_t points = plan->points, radius = points + decoder->guesses;
    *work = (Work){
        decoder, new_syndromes(checks, memory, watch), new_run(&checks->field, plan, memory, watch),
        new_sieve(checks, &decoder->monomials, points, memory), new_solver(points, memory)};
    const size_t corners = work->run.max_corners;
    work->outcome.distance = decoder->distance;
    work->outcome.nearest.errors = ALLOCATE(memory, Error, radius);
    work->pattern.errors = ALLOCATE(memory, Error, radius);
    work->form = ALLOCATE(memory, Log, points);
    work->slots = ALLOCATE(memory, Log, plan->slots);
    work->guessed_syndromes = ALLOCATE(memory, Label, (size_t)decoder->guesses * checks->count);
    work->erasures = ALLOCATE(memory, int32_t, points);
    work->forks = ALLOCATE(memory, Fork, plan->tried + 1);
    for (int i = 0; work->forks && i <= plan->tried; i++) {
        work->forks[i].ballot.candidates = ALLOCATE(memory, Candidate, corners);
        if (i < plan->tried) {
            work->forks[i].polynomials = ALLOCATE(memory, Polynomial, corners);
            work->forks[i].rules = allocate_uninitialised(memory, corners * points * sizeof(Log));
        }
    }
}

/* Compute the values of the errors at the `positions`, one for each point in the footprint of `run`.
 * Record these errors if they explain all syndromes. */
static Status finish_at(Work *work, const Run *run, const int32_t *positions)
{
    const Checks *checks = &work->decoder->checks;
    const Monomials *monomials = &work->decoder->monomials;
    Pattern pattern = work->pattern;
    /* The guessed errors must have the smallest positions. Otherwise another guess finds the same
     * pattern. */
    if (pattern.weight && run->now.size
        && positions[0] <= pattern.errors[pattern.weight - 1].position)
        return NOTHING_NEAR;
    Status status = find_values(checks, monomials, run, positions, &work->solver);
    if (status != SUCCESS)
        return status;
    int not_erased = 0;
    for (int j = 0; j < run->now.size; j++)
        if (work->solver.values[j]) {
            pattern.errors[pattern.weight++] = (Error){positions[j], work->solver.values[j]};
            not_erased += !work->erased.symbols || !symbol_at(work->erased, positions[j]);
        }
    if (not_erased > run->capacity)
        return FOOTPRINT_TOO_LARGE;
    if (!explains_syndromes(checks, &work->syndromes, pattern))
        return SYNDROMES_REMAIN;
    record(&work->outcome, pattern);
    return SUCCESS;
}

/* Compute the errors from the polynomials, and record them if they explain all syndromes. */
static Status finish(Work *work)
{
    const Decoder *decoder = work->decoder;
    if (!find_positions(&decoder->checks, &decoder->monomials, &work->run, &work->syndromes,
                        &work->sieve))
        return WRONG_NUMBER_OF_ZEROS;
    return finish_at(work, &work->run, work->sieve.positions);
}

ALWAYS_INLINE Log entry_from_slot(const Work *work, const Entry *entry)
{
    const Log value = work->slots[entry->slot];
    return entry->exponent == 1 ? value : power(&work->run.field, value, entry->exponent);
}

static Status walk_from(Work *work, Row index, Fork *fork);

/* Run the rest of the walk once for each value on the ballot of `fork`. */
static Status try_values(Work *work, Row index, Fork *fork)
{
    Run *run = &work->run;
    const Field *f = &run->field;
    const Entry *entry = run->plan.entries + index;
    const Ballot *ballot = &fork->ballot;
    const Sizes sizes = run->now;
    const size_t polynomial_bytes = sizes.count * sizeof(Polynomial);
    const size_t rule_bytes = (size_t)sizes.count * run->plan.points * sizeof(Log);
    memcpy(fork->polynomials, run->polynomials, polynomial_bytes);
    memcpy(fork->rules, run->rules, rule_bytes);
    /* The units of the subfield are the powers of g^spacing. */
    const uint32_t spacing = f->units / (entry->choices - 1);
    const uint32_t count = ballot->any_value ? entry->choices : (uint32_t)ballot->count;
    for (uint32_t i = 0; i < count && !work->outcome.is_final && !run->watch->stopped; i++) {
        Log value = i ? (Log){(i - 1) * spacing} : f->zero;
        if (!ballot->any_value)
            value = f->log[ballot->candidates[i].value];
        if (!is_zero(f, value) && value.value % spacing)
            continue;
        shrink_to(run, sizes);
        memcpy(run->polynomials, fork->polynomials, polynomial_bytes);
        memcpy(run->rules, fork->rules, rule_bytes);
        renew_forms(run);
        work->slots[entry->slot] = value;
        int passed = 0;
        if (step(run, index, value, &passed) == SUCCESS)
            walk_from(work, index + 1, fork + 1);
    }
    return NOTHING_NEAR;
}

/* After this many tests that could have enlarged the footprint but passed, the polynomials are
 * probably final, and the decoder tries to finish early. */
enum { TESTS_BEFORE_EARLY_FINISH = 2 };

/* Process the entries of the walk from `index` on. If the run does not branch and finds no errors,
 * the result gives the reason. */
static Status walk_from(Work *work, Row index, Fork *fork)
{
    Run *run = &work->run;
    const Field *f = &run->field;
    const Plan *plan = &run->plan;
    /* Without trials there is at most one solution, so the first pattern that passes the check is
     * correct. */
    bool may_finish_early = !plan->tried;
    for (int passed = 0; index < plan->length; index++) {
        if (index > run->now.settled) {
            if (run->now.spanned == run->capacity)
                break;
            if (may_finish_early && passed >= TESTS_BEFORE_EARLY_FINISH) {
                if (finish(work) == SUCCESS)
                    return SUCCESS;
                may_finish_early = false;
            }
        }
        if (stop_after(run->watch, 8 + run->now.count * run->now.size))
            return INTERRUPTED;
        const Entry *entry = plan->entries + index;
        predict(run, index);
        if (entry->source == VOTED || entry->source == TRIED) {
            hold_vote(run, &fork->ballot, index);
            if (entry->source == TRIED)
                return try_values(work, index, fork);
            if (!fork->ballot.count)
                return NO_MAJORITY;
            work->slots[entry->slot] = f->log[fork->ballot.candidates[0].value];
        } else if (entry->source == EXTRAPOLATED) {
            work->slots[entry->slot] = f->log[extrapolated_entry(run, index, work->form)];
        }
        const Log value = entry->source == DERIVED ? f->log[derived_entry(run, index, NO_ROW, NULL)]
                                                   : entry_from_slot(work, entry);
        const uint64_t version = run->version;
        const Status status = step(run, index, value, &passed);
        if (status != SUCCESS)
            return status;
        may_finish_early |= run->version != version && !plan->tried;
    }
    return finish(work);
}

/* Compute the polynomials that vanish on the erased points P. They are the relations of the array
 * with the entries Σ P^l, so the same algorithm finds them. */
static Status start_from_erasures(Work *work, int count)
{
    Run *run = &work->run;
    const Field *f = &run->field;
    Status status = SUCCESS;
    start_run(run, count);
    for (Row index = 0; index < run->plan.length && status == SUCCESS; index++) {
        if (run->now.spanned == count && index > run->now.settled)
            break;
        if (stop_after(run->watch, 4 * count + run->now.count * run->now.size))
            return INTERRUPTED;
        Label sum = 0;
        for (int i = 0; i < count; i++) {
            Log value = value_at(&work->decoder->checks, &work->decoder->monomials, index,
                                 work->erasures[i]);
            sum = add(f, sum, label_of(f, value));
        }
        int passed = 0;
        predict(run, index);
        status = step(run, index, f->log[sum], &passed);
    }
    restart_from_erasures(run, (run->plan.points - count) / 2);
    return status;
}

/* Decode a word with erasures. The plan must be the one for `distance - 1` points, and no errors
 * are guessed. */
static Status run_with_erasures(Work *work)
{
    const Checks *checks = &work->decoder->checks;
    const uint8_t *erased = work->erased.symbols, *end = erased + checks->length;
    int count = 0;
    for (const uint8_t *at = erased; (at = memchr(at, 1, end - at)); at++) {
        if (count == work->run.plan.points)
            return TOO_MANY_ERASURES;
        work->erasures[count++] = (int32_t)(at - erased);
    }
    take_logs(&checks->field, work->slots, work->syndromes.values, checks->count);
    Status status = start_from_erasures(work, count);
    return status == SUCCESS ? walk_from(work, 0, work->forks) : status;
}

/* Guess `left` more errors in every possible way, at the positions from `first` on. For each guess,
 * run the algorithm on the syndromes that the guessed errors leave unexplained. */
static Status guess_and_run(Work *work, const Label *syndromes, int first, int left)
{
    const Checks *checks = &work->decoder->checks;
    const Field *f = &checks->field;
    const int points = work->run.plan.points;
    if (!left) {
        take_logs(f, work->slots, syndromes, checks->count);
        start_run(&work->run, points);
        return walk_from(work, 0, work->forks);
    }
    Label *remaining = work->guessed_syndromes + (size_t)(left - 1) * checks->count;
    Error *guess = work->pattern.errors + work->pattern.weight++;
    /* The remaining guesses, and the errors that the run finds, need later positions. */
    for (int position = first; position <= checks->length - points - left; position++)
        for (uint32_t symbol = 1; symbol < checks->alphabet.size; symbol++) {
            if (work->outcome.is_final || stop_after(work->run.watch, 4 * checks->count))
                goto done;
            const Log value = checks->alphabet.logs[symbol];
            *guess = (Error){position, label_of(f, value)};
            memcpy(remaining, syndromes, checks->count * sizeof(Label));
            add_symbol(checks, remaining, position, opposite(f, value));
            guess_and_run(work, remaining, position + 1, left - 1);
        }
done:
    work->pattern.weight--;
    return NOTHING_NEAR;
}

/* Search for the errors of a word, and store the result in `work->outcome`. The word is not
 * changed. */
static Status search_word(Work *work, Word word, Word erased)
{
    const Decoder *decoder = work->decoder;
    const int points = decoder->plan.points;
    Outcome *outcome = &work->outcome;
    Status status;
    work->erased = erased;
    start_outcome(outcome, points + decoder->guesses);
    if (!find_syndromes(&decoder->checks, &work->syndromes, word) && !erased.symbols)
        record(outcome, work->pattern);
    if (erased.symbols)
        status = run_with_erasures(work);
    else if (outcome->is_final)
        status = SUCCESS;
    else
        status = guess_and_run(work, work->syndromes.values, 0, 0);
    /* With g guesses, the search finds the patterns that have exactly g more errors than one run
     * can find. */
    for (int guesses = 1; points + guesses <= outcome->radius && !outcome->is_final; guesses++)
        status = guess_and_run(work, work->syndromes.values, 0, guesses);
    return work->run.watch->stopped ? INTERRUPTED : status_of(outcome, status);
}

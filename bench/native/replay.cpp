// replay TRACE STEPS ENGINE...: replays at most STEPS changes of a recorded simplex run on each engine.
//
// One step is what a dual steepest-edge iteration asks of its basis: rho = B^-T e_p, alpha = B^-1 a_q,
// tau = B^-1 rho, then the column replacement. Refactorizations follow each engine's own policy and are
// timed. Prints one tab-separated row per engine.
#include "basiclu.hpp"
#include "glpk.hpp"
#include "hfactor.hpp"
#include "ours.hpp"

#include <chrono>

// An engine's best run counts. All run equally often: ROUNDS times, or until each has used its budget.
// One that is over budget and takes FAR_BEHIND times as long as the fastest stops earlier.
constexpr int ROUNDS = 15;
constexpr double FAR_BEHIND = 2.5;
constexpr double BUDGET_PER_STEP = 1e-4, FIRST_BUILD_BUDGET = 0.03; // seconds

static std::unique_ptr<Engine> make_engine(const std::string &name, const Trace &t)
{
    if (name == "glpk-ft")
        return std::make_unique<Glpk>(t, GLP_BF_LUF + GLP_BF_FT);
    if (name == "glpk-lu-bg")
        return std::make_unique<Glpk>(t, GLP_BF_LUF + GLP_BF_BG);
    if (name == "glpk-btf-gr")
        return std::make_unique<Glpk>(t, GLP_BF_BTF + GLP_BF_GR);
    if (name == "hfactor")
        return std::make_unique<Highs>(t);
    if (name == "basiclu")
        return std::make_unique<Basiclu>(t);
    if (name == "ours")
        return std::make_unique<Ours>(t, GB_METHOD_LU, GB_UPDATE_AUTO);
    if (name == "ours-lu-bg")
        return std::make_unique<Ours>(t, GB_METHOD_LU, GB_UPDATE_BARTELS_GOLUB);
    if (name == "ours-btf-gr")
        return std::make_unique<Ours>(t, GB_METHOD_BTF, GB_UPDATE_GIVENS);
    throw std::invalid_argument("no engine is called " + name);
}

// |b - Bx| / (|B| |x| + |b|) in the infinity norm, on the last basis.
static double backward_error(Engine &e)
{
    const Trace &t = e.t;
    vector<double> residual(t.n), row_sum(t.n);
    for (int i = 0; i < t.n; i++)
        residual[i] = std::sin(1.0 + i);
    vector<double> x = residual;
    e.solve(x);
    for (int p = 0; p < t.n; p++)
        for (int k = t.start[e.head[p]]; k < t.start[e.head[p] + 1]; k++)
            residual[t.index[k]] -= t.value[k] * x[p], row_sum[t.index[k]] += std::fabs(t.value[k]);
    auto norm = [](const vector<double> &v) {
        double most = 0;
        for (double a : v)
            most = std::isnan(a) ? INFINITY : std::max(most, std::fabs(a));
        return most;
    };
    return norm(residual) / (norm(row_sum) * norm(x) + 1);
}

struct Result {
    std::string engine, failure;
    double seconds = INFINITY, first_build = INFINITY, error = 0;
    double log_pivots = 0; // log |det last basis / det first basis|: the same for every correct engine
    double spent = 0;
};

static void run(const Trace &t, int steps, Result &best)
{
    using Clock = std::chrono::steady_clock;
    auto engine = make_engine(best.engine, t);
    vector<double> pivots(steps);
    auto begin = Clock::now();
    auto elapsed = [&] { return std::chrono::duration<double>(Clock::now() - begin).count(); };
    engine->build();
    best.first_build = std::min(best.first_build, elapsed());
    for (int k = 0; k < steps; k++)
        pivots[k] = engine->step(t.position[k], t.n + k);
    double seconds = elapsed();
    best.spent += seconds;
    if (steps == 0)
        return;
    best.seconds = std::min(best.seconds, seconds);
    best.error = backward_error(*engine);
    best.log_pivots = 0;
    for (double pivot : pivots)
        best.log_pivots += std::log(std::fabs(pivot));
}

// The engines take turns, so that a drift in the machine's speed hits all alike.
static void compete(const Trace &t, int steps, double budget, vector<Result> &results)
{
    for (Result &result : results)
        result.spent = 0;
    double least = 0;
    for (int round = 0; round < ROUNDS && least <= budget; round++) {
        double limit = std::max(budget, FAR_BEHIND * least);
        least = INFINITY;
        for (Result &result : results) {
            if (!result.failure.empty())
                continue;
            try {
                if (result.spent <= limit)
                    run(t, steps, result);
                least = std::min(least, result.spent);
            } catch (const std::runtime_error &failure) {
                result.failure = failure.what();
            }
        }
    }
}

int main(int argc, char **argv)
try {
    if (argc < 4)
        throw std::invalid_argument("usage: replay TRACE STEPS ENGINE...");
    Trace trace(argv[1]);
    vector<Result> results(argc - 3);
    for (int k = 3; k < argc; k++)
        results[k - 3].engine = argv[k];
    compete(trace, 0, FIRST_BUILD_BUDGET, results);
    int steps = std::min(trace.steps, std::stoi(argv[2]));
    compete(trace, steps, BUDGET_PER_STEP * steps, results);
    puts("engine\tseconds\tfirst_build\terror\tlog_pivots\tfailure");
    for (const Result &r : results)
        printf("%s\t%.6g\t%.6g\t%.2g\t%.12g\t%s\n", r.engine.c_str(), r.seconds, r.first_build, r.error,
               r.log_pivots, r.failure.c_str());
} catch (const std::exception &failure) {
    fprintf(stderr, "%s\n", failure.what());
    return 2;
}

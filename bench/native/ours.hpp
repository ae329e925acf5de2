// This library, through its public header.
#pragma once

#include "engine.hpp"

#include <cmath>
#include <glpkbasis.h>

struct Ours : Engine {
    gb_factor *factor = nullptr;
    gb_options options;
    gb_vector rho, alpha, tau;

    Ours(const Trace &trace, gb_method method, gb_update update) : Engine(trace)
    {
        gb_default_options(&options);
        options.method = method, options.update = update;
        for (auto *v : {&rho, &alpha, &tau})
            check(gb_vector_init(v, t.n));
    }
    ~Ours() override
    {
        gb_free(factor);
        for (auto *v : {&rho, &alpha, &tau})
            gb_vector_free(v);
    }
    static void check(gb_status status)
    {
        if (status != GB_OK)
            throw std::runtime_error(gb_strerror(status));
    }
    // tau is used for nothing else: e_p^T B^-1 rho must equal rho . rho.
    void spot_check(int p) const
    {
        double squares = 0;
        for (int k = 0; k < rho.count; k++)
            squares += rho.value[rho.index[k]] * rho.value[rho.index[k]];
        if (!(std::fabs(tau.value[p] - squares) <= 1e-4 * squares))
            throw std::runtime_error("wrong rho or tau");
    }
    void build() override
    {
        check(gb_factorize(&factor, t.n, t.start.data(), t.index.data(), t.value.data(), &options));
    }
    double step(int p, int q) override
    {
        const int *index = &t.index[t.start[q]];
        const double *value = &t.value[t.start[q]], one = 1;
        check(gb_solve_sparse(factor, GB_TRANS, 1, &p, &one, &rho));
        check(gb_solve_sparse(factor, GB_NOTRANS, t.len(q), index, value, &alpha));
        check(gb_solve_vector(factor, GB_NOTRANS, &rho, &tau));
        check(gb_replace_column(factor, p, t.len(q), index, value));
        if (p % 256 == 0)
            spot_check(p);
        head[p] = q;
        return alpha.value[p];
    }
    void solve(vector<double> &x) override
    {
        check(gb_solve(factor, GB_NOTRANS, 1, x.data(), t.n));
    }
};

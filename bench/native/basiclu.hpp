// BasicLU, driven as IPX drives it: refactorize when the update cost passes 1.
#pragma once

#include "engine.hpp"

extern "C" {
#include "ipm/basiclu/basiclu.h"
}

struct Basiclu : Engine {
    basiclu_object lu;
    vector<int> begin, end, rho_index;
    vector<double> rho_value;

    explicit Basiclu(const Trace &trace) : Engine(trace), begin(t.n), end(t.n), rho_index(t.n), rho_value(t.n)
    {
        basiclu_obj_initialize(&lu, t.n);
    }
    ~Basiclu() override
    {
        basiclu_obj_free(&lu);
    }
    void build() override
    {
        for (int p = 0; p < t.n; p++)
            begin[p] = t.start[head[p]], end[p] = t.start[head[p] + 1];
        if (basiclu_obj_factorize(&lu, begin.data(), end.data(), t.index.data(), t.value.data()))
            throw std::runtime_error("singular");
    }
    double step(int p, int q) override
    {
        basiclu_obj_solve_for_update(&lu, 1, &p, nullptr, 'T', 1);
        int count = lu.nzlhs;
        for (int k = 0; k < count; k++)
            rho_index[k] = lu.ilhs[k], rho_value[k] = lu.lhs[lu.ilhs[k]];
        basiclu_obj_solve_for_update(&lu, t.len(q), &t.index[t.start[q]], &t.value[t.start[q]], 'N', 1);
        double pivot = lu.lhs[p];
        basiclu_obj_solve_sparse(&lu, count, rho_index.data(), rho_value.data(), 'N');
        head[p] = q;
        if (basiclu_obj_update(&lu, pivot) || lu.xstore[BASICLU_PIVOT_ERROR] > 1e-8 ||
            lu.xstore[BASICLU_NFORREST] == t.n || lu.xstore[BASICLU_UPDATE_COST] > 1)
            build();
        return pivot;
    }
    void solve(vector<double> &x) override
    {
        vector<double> b = x;
        basiclu_obj_solve_dense(&lu, b.data(), x.data(), 'N');
    }
};

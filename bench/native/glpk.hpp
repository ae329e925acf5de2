// GLPK's basis driver, called as its simplex method calls it.
#pragma once

#include "engine.hpp"

#include <algorithm>

extern "C" {
#include <glpk.h>
void *_glp_bfd_create_it(void);
void _glp_bfd_get_bfcp(void *, void *);
void _glp_bfd_set_bfcp(void *, const void *);
int _glp_bfd_factorize(void *, int, int (*)(void *, int, int[], double[]), void *);
void _glp_bfd_ftran(void *, double[]);
void _glp_bfd_btran(void *, double[]);
int _glp_bfd_update(void *, int, int, const int[], const double[]);
void _glp_bfd_delete_it(void *);
}

struct Glpk : Engine {
    void *bfd = _glp_bfd_create_it();
    vector<double> rho, alpha;

    Glpk(const Trace &trace, int type) : Engine(trace), rho(t.n + 1), alpha(t.n + 1)
    {
        glp_bfcp options;
        _glp_bfd_get_bfcp(bfd, &options);
        options.type = type;
        _glp_bfd_set_bfcp(bfd, &options);
    }
    ~Glpk() override
    {
        _glp_bfd_delete_it(bfd);
    }
    static int column(void *self, int j, int ind[], double val[])
    {
        auto &e = *static_cast<Glpk *>(self);
        int q = e.head[j - 1], len = 0;
        for (int k = e.t.start[q]; k < e.t.start[q + 1]; k++)
            ind[++len] = e.t.index[k] + 1, val[len] = e.t.value[k];
        return len;
    }
    void build() override
    {
        if (_glp_bfd_factorize(bfd, t.n, column, this))
            throw std::runtime_error("singular");
    }
    double step(int p, int q) override
    {
        std::fill(rho.begin(), rho.end(), 0.0);
        rho[p + 1] = 1;
        _glp_bfd_btran(bfd, rho.data());
        std::fill(alpha.begin(), alpha.end(), 0.0);
        for (int k = t.start[q]; k < t.start[q + 1]; k++)
            alpha[t.index[k] + 1] = t.value[k];
        _glp_bfd_ftran(bfd, alpha.data());
        _glp_bfd_ftran(bfd, rho.data());
        head[p] = q;
        vector<int> ind(t.len(q) + 1);
        vector<double> val(t.len(q) + 1);
        if (_glp_bfd_update(bfd, p + 1, column(this, p + 1, ind.data(), val.data()), ind.data(), val.data()))
            build();
        return alpha[p + 1];
    }
    void solve(vector<double> &x) override
    {
        std::copy(x.begin(), x.end(), rho.begin() + 1);
        _glp_bfd_ftran(bfd, rho.data());
        x.assign(rho.begin() + 1, rho.end());
    }
};

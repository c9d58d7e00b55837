/* Lets Ctrl-C stop a solve. Python runs its signal handlers only between its own instructions, and
 * the library installs none. So for the length of a solve, this one stands in front of Python's,
 * or of one that a package such as polars has put there. */
#include "dmclp.h"

#include <signal.h>
#include <stdatomic.h>

static _Atomic(dmclp_solver *) running;
static atomic_int handlers_at_work;
static struct sigaction pythons;

static void on_ctrl_c(int number, siginfo_t *info, void *context)
{
    handlers_at_work++;
    dmclp_solver *solver = running;
    if (solver)
        dmclp_solver_interrupt(solver);
    if (pythons.sa_flags & SA_SIGINFO)
        pythons.sa_sigaction(number, info, context);
    else
        pythons.sa_handler(number);
    handlers_at_work--;
}

static dmclp_status solve(dmclp_solver *solver, const dmclp_problem *problem, const int32_t *sizes,
                          const int32_t *sites, dmclp_result **out)
{
    return sizes ? dmclp_solve_from(solver, problem, sizes, sites, out)
                 : dmclp_solve(solver, problem, out);
}

/* `sizes` is NULL if there is no starting plan. As in Python, only the main thread heeds Ctrl-C. */
DMCLP_API dmclp_status python_solve(dmclp_solver *solver, const dmclp_problem *problem,
                                    const int32_t *sizes, const int32_t *sites, int on_main_thread,
                                    dmclp_result **out);

dmclp_status python_solve(dmclp_solver *solver, const dmclp_problem *problem, const int32_t *sizes,
                          const int32_t *sites, int on_main_thread, dmclp_result **out)
{
    if (!on_main_thread || sigaction(SIGINT, NULL, &pythons) != 0 ||
        pythons.sa_handler == SIG_IGN || pythons.sa_handler == SIG_DFL)
        return solve(solver, problem, sizes, sites, out);
    struct sigaction ours = pythons;
    ours.sa_sigaction = on_ctrl_c;
    ours.sa_flags |= SA_SIGINFO;
    running = solver;
    sigaction(SIGINT, &ours, NULL);
    const dmclp_status status = solve(solver, problem, sizes, sites, out);
    sigaction(SIGINT, &pythons, NULL);
    running = NULL;
    /* A handler on another thread may still hold the solver, which is about to be freed. */
    while (handlers_at_work > 0)
        continue;
    return status;
}

#include "batch/process/signals.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

atomic_int stop_requested;
static atomic_int exit_code, signalled;
static char draft[PATH_MAX];

static void on_signal(int number)
{
    (void)number;
    if (exit_code)
        _exit(exit_code);
    signalled = 1;
    stop_requested = 1;
}

void signals_exit_with(int code)
{
    exit_code = code;
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
}

void signals_catch(void)
{
    signals_exit_with(0);
}

void signals_carry_on(void)
{
    stop_requested = 0;
    if (signalled)
        stop_requested = 1;
}

static void discard_and_die(int number)
{
    unlink(draft);
    raise(number);
}

void signals_discard(const struct output *output)
{
    if (output->direct)
        return;
    memcpy(draft, output->draft, sizeof draft);
    const struct sigaction action = {.sa_handler = discard_and_die, .sa_flags = SA_RESETHAND};
    for (const int *number = (const int[]){SIGINT, SIGTERM, SIGHUP, 0}; *number; number++) {
        struct sigaction before; /* nohup's choice stands */
        if (sigaction(*number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(*number, &action, NULL);
    }
}

#include "table/sweep/body.h"

sweeper *sweeper_portable(void)
{
    return sweep_window;
}

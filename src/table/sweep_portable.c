#include "table/sweep_body.h"

sweeper *sweeper_portable(void)
{
    return sweep_window;
}

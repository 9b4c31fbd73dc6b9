#include "table/sweep/body.h"

sweeper *const sweeper_portable = sweep_window;

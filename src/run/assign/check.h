/* --check: recovers a run as a restart would, and says what the commit would then do. */
#ifndef OM_RUN_ASSIGN_CHECK_H
#define OM_RUN_ASSIGN_CHECK_H

#include "run/assign/service.h"

/* For a service that has just been opened. It takes no lock, and writes only notes. */
void check_restart(struct service *service);

#endif

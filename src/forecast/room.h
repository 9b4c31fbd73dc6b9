/*
 * A machine's room: the most jobs that it could get while no other machine gets fewer.
 *
 * Money plays no part, so this is a flow of jobs. It runs from the start to each machine, from
 * there to each of the machine's days, on to the batches that it may have on that day, and to the
 * end. A machine's arc carries what is left of its goal, or nothing if it has none. A day's arc
 * carries what its limits allow, and if the machine is paced, at most that day's share.
 *
 * The room is the largest flow with the machine freed of its goal and its pace, less the largest
 * flow without it. Both are found by a trial from the largest flow of all machines.
 *
 * A paced machine cannot move jobs from one day to another. So days that no other machine ties
 * together have networks of their own, and the room is the sum over those.
 */
#ifndef OM_FORECAST_ROOM_H
#define OM_FORECAST_ROOM_H

#include "forecast/prospect.h"

/* Sets the room of each prospect. */
void find_room(struct prospect *prospects, const struct situation *situation);

#endif

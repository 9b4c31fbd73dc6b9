/* Approximates the optimal prices by Bertsekas's auction, which is quick among many machines. */
#ifndef OM_OFFLINE_AUCTION_H
#define OM_OFFLINE_AUCTION_H

#include "offline/network.h"

/* Sets the network's prices, and moves no job. */
void auction_prices(struct network *network);

#endif

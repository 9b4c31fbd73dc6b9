/* Nearly the right prices for a network whose machines are many, by Bertsekas's auction. */
#ifndef OM_OFFLINE_AUCTION_H
#define OM_OFFLINE_AUCTION_H

#include "offline/network.h"

/* It changes only the prices. */
void auction_prices(struct network *network);

#endif

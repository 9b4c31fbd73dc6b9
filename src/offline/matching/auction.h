/* Approximates the optimal prices by Bertsekas's auction, which is quick among many machines. */
#ifndef OM_OFFLINE_MATCHING_AUCTION_H
#define OM_OFFLINE_MATCHING_AUCTION_H

#include "offline/matching/shortlists.h"

/*
 * Sets the prices of the lists' network, and draws the lists for those. Each job's `home` becomes
 * the node that it won, but the nodes' members stay as they were. False if it has stalled while the
 * prices were still rough.
 */
bool auction_prices(struct shortlists *shortlists);

#endif

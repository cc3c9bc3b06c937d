/* Lockstep's public interface: all that a design's benches and programs may use. */
#ifndef LOCKSTEP_H
#define LOCKSTEP_H

#include "lockstep/analog.h"
#include "lockstep/base.h"
#include "lockstep/bench.h"
#include "lockstep/logic.h"
#include "lockstep/plot.h"
#include "lockstep/signal.h"

#endif

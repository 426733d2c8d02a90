// The thread count, which changes speed and never a result.
#pragma once

namespace sunzi {

/// Sets the most threads that one operation uses, for the whole process. 0 restores the default:
/// OMP_NUM_THREADS, or else one for each processor.
void set_threads(unsigned count);

}  // namespace sunzi

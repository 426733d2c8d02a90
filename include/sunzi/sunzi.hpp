// Arithmetic and linear algebra in a residue number system.
#pragma once

#include "sunzi/accumulator.hpp"
#include "sunzi/complex.hpp"
#include "sunzi/error.hpp"
#include "sunzi/fir.hpp"
#include "sunzi/format.hpp"
#include "sunzi/functions.hpp"
#include "sunzi/io.hpp"
#include "sunzi/linalg.hpp"
#include "sunzi/matrix.hpp"
#include "sunzi/memory.hpp"
#include "sunzi/number.hpp"
#include "sunzi/operators.hpp"
#include "sunzi/rational.hpp"
#include "sunzi/spectra.hpp"
#include "sunzi/text.hpp"
#include "sunzi/threads.hpp"

/** Sparse symmetric systems: ordering, factorisation and selected inverse. */
@NullMarked
package org.openhif.math;

import org.jspecify.annotations.NullMarked;

/** Observability, weighted least squares and the analysis of its residuals. */
@NullMarked
package org.openhif.estimation;

import org.jspecify.annotations.NullMarked;

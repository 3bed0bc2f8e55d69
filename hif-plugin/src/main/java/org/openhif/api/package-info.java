/** The supported entry points: facades, provider interfaces, parameters and results. */
@NullMarked
package org.openhif.api;

import org.jspecify.annotations.NullMarked;

/** The public value types: measurements and frames going in, estimates, verdicts and alarms coming out. */
@NullMarked
package org.openhif.model;

import org.jspecify.annotations.NullMarked;

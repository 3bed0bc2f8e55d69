/** The HTML reports: results in, one self-contained page out. Internal. */
@NullMarked
package org.openhif.report;

import org.jspecify.annotations.NullMarked;

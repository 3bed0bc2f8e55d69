/** Parameters and results as JSON. Internal. */
@NullMarked
package org.openhif.io.json;

import org.jspecify.annotations.NullMarked;

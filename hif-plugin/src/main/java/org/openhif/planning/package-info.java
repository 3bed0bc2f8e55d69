/** What a meter plan can detect, and where further meters help most. */
@NullMarked
package org.openhif.planning;

import org.jspecify.annotations.NullMarked;

/**
 * IEEE C37.118.2, the protocol of PMUs and data concentrators. Internal.
 *
 * <p>Bytes from a {@code Link} or a {@code Recording} become messages in the {@code MessageScanner}, data frames in
 * the {@code StreamDecoder}, readings in the {@code ChannelMap}, and frames of the meter plan in the {@code Aligner}.
 * What the standard calls a frame is a message here, since a frame is the readings of one instant.
 */
@NullMarked
package org.openhif.io.c37118;

import org.jspecify.annotations.NullMarked;

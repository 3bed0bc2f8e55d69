/**
 * The import of OpenDSS decks. A {@code Script} plays the deck's commands into a {@code Deck} of elements; a
 * {@code Feeder} turns each element into a {@code Part} of an IIDM network and lets the controls settle.
 */
@NullMarked
package org.openhif.io.opendss;

import org.jspecify.annotations.NullMarked;

package org.openhif.io.csv;

/**
 * What a row of a frames file says.
 *
 * @param time   in seconds
 * @param number as a spreadsheet shows it
 */
record Row<T>(double time, long number, T content) {
}

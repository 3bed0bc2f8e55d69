package org.openhif.io.c37118;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One station's part of a data message. What the station marks as absent is NaN.
 *
 * @param values    for each channel: a phasor's magnitude in V or A, or an analog value
 * @param angles    for each channel: a phasor's angle in degrees
 * @param frequency in Hz
 */
record Block(int status, double[] values, double[] angles, double frequency) {
    static Block read(Station station, ByteBuffer in) {
        int status = in.getChar();
        int phasors = station.phasors();
        double[] values = new double[station.channels().size()];
        double[] angles = new double[values.length];
        for (int i = 0; i < phasors; i++) {
            double[] phasor = phasor(station, in);
            Channel channel = station.channels().get(i);
            values[i] = phasor[0] * channel.scale();
            angles[i] = values[i] == 0 ? Double.NaN
                    : Math.IEEEremainder(Math.toDegrees(phasor[1] - channel.offset()), 360);
        }
        boolean inHertz = station.has(Station.FLOAT_FREQUENCY);
        double frequency = inHertz ? number(in, true) : station.frequency() + number(in, false) / 1000;
        number(in, inHertz); // its rate of change
        for (int i = phasors; i < values.length; i++) {
            Channel channel = station.channels().get(i);
            values[i] = number(in, station.has(Station.FLOAT_ANALOGS)) * channel.scale() + channel.offset();
            angles[i] = Double.NaN;
        }
        in.position(in.position() + Short.BYTES * station.digitalWords());
        Arrays.setAll(values, i -> Double.isFinite(values[i]) ? values[i] : Double.NaN);
        return new Block(status, values, angles, frequency);
    }

    /** Magnitude, and angle in radians. */
    private static double[] phasor(Station station, ByteBuffer in) {
        boolean floating = station.has(Station.FLOAT_PHASORS);
        if (!station.has(Station.POLAR)) {
            double real = number(in, floating);
            double imaginary = number(in, floating);
            return new double[] {Math.hypot(real, imaginary), Math.atan2(imaginary, real)};
        }
        if (floating) {
            return new double[] {number(in, true), number(in, true)};
        }
        // An integer magnitude has no sign, so only the angle can mark the phasor as absent.
        int magnitude = in.getChar();
        double angle = number(in, false) / 1e4;
        return new double[] {Double.isNaN(angle) ? Double.NaN : magnitude, angle};
    }

    private static double number(ByteBuffer in, boolean floating) {
        double number = floating ? in.getFloat() : in.getShort();
        return Double.isInfinite(number) || !floating && number == Short.MIN_VALUE ? Double.NaN : number;
    }
}

package org.openhif.iidm;

import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.LegFortescue;
import com.powsybl.iidm.network.extensions.ThreeWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.InputException;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A live view of a transformer's star point that is earthed through an impedance: a resistor or a Petersen coil. */
public final class StarPoint {
    /** With a side after it, the property of a transformer that gives its coil a name of its own. */
    public static final String COIL = "starPointCoil";
    /** With a side after it, the property with the ohms of a resistor beside the coil, which the impedance includes. */
    public static final String RESISTOR = "starPointResistor";
    private static final MathContext SHOWN = new MathContext(4);

    private final Identifiable<?> transformer;
    private final int side;
    /** Nominal, from phase to earth. */
    private final double volts;
    private final Supplier<Complex> ohms;
    private final DoubleConsumer setR;
    private final DoubleConsumer setX;

    private StarPoint(Identifiable<?> transformer, int side, VoltageLevel level, Supplier<Complex> ohms,
                      DoubleConsumer setR, DoubleConsumer setX) {
        this.transformer = transformer;
        this.side = side;
        this.volts = Buses.toEarth(level.getNominalV());
        this.ohms = ohms;
        this.setR = setR;
        this.setX = setX;
    }

    /** In the order of the sides; none for other equipment. */
    static List<StarPoint> of(Identifiable<?> equipment) {
        return (switch (equipment) {
            case TwoWindingsTransformer two -> earthed(two);
            case ThreeWindingsTransformer three -> earthed(three);
            default -> Stream.<StarPoint>empty();
        }).filter(star -> star.ohms.get().abs() > 0 && !star.ohms.get().isInfinite()).toList();
    }

    private static Stream<StarPoint> earthed(TwoWindingsTransformer two) {
        TwoWindingsTransformerFortescue data = two.getExtension(TwoWindingsTransformerFortescue.class);
        if (data == null || two.getExtension(PhaseWindings.class) != null) {
            return Stream.empty();
        }
        return Stream.of(
                new StarPoint(two, 1, two.getTerminal1().getVoltageLevel(),
                        () -> new Complex(data.getGroundingR1(), data.getGroundingX1()),
                        data::setGroundingR1, data::setGroundingX1),
                new StarPoint(two, 2, two.getTerminal2().getVoltageLevel(),
                        () -> new Complex(data.getGroundingR2(), data.getGroundingX2()),
                        data::setGroundingR2, data::setGroundingX2))
                .filter(star -> isEarthed(star.side == 1 ? data.getConnectionType1() : data.getConnectionType2()));
    }

    private static Stream<StarPoint> earthed(ThreeWindingsTransformer three) {
        ThreeWindingsTransformerFortescue data = three.getExtension(ThreeWindingsTransformerFortescue.class);
        if (data == null) {
            return Stream.empty();
        }
        List<LegFortescue> legs = List.of(data.getLeg1(), data.getLeg2(), data.getLeg3());
        return Stream.of(0, 1, 2).filter(k -> isEarthed(legs.get(k).getConnectionType())).map(k -> {
            LegFortescue leg = legs.get(k);
            return new StarPoint(three, k + 1, three.getLegs().get(k).getTerminal().getVoltageLevel(),
                    () -> new Complex(leg.getGroundingR(), leg.getGroundingX()), leg::setGroundingR,
                    leg::setGroundingX);
        });
    }

    private static boolean isEarthed(WindingConnectionType connection) {
        return connection == WindingConnectionType.Y_GROUNDED;
    }

    int side() {
        return side;
    }

    boolean hasCoilNamed(String name) {
        return name.equals(transformer.getProperty(COIL + side));
    }

    boolean hasCoil() {
        return isCoil(ohms.get().reciprocal().subtract(damping()));
    }

    /** Whether an admittance draws more inductive current than active. */
    public static boolean isCoil(Complex siemens) {
        return -siemens.getImaginary() > Math.abs(siemens.getReal());
    }

    /** The siemens that stay when the coil moves. */
    private double damping() {
        String text = transformer.getProperty(RESISTOR + side);
        if (text == null) {
            return 0;
        }
        double siemens = text.matches("\\d+\\.?\\d*([eE][-+]?\\d+)?") ? 1 / Double.parseDouble(text) : Double.NaN;
        // A file rounds the impedance, so a coil without losses may seem to have slightly negative ones.
        Complex whole = ohms.get().reciprocal();
        if (!(siemens <= whole.getReal() + 1e-3 * whole.abs())) {
            throw new InputException("The property " + RESISTOR + side + " of '" + transformer.getId() + "' must be the"
                    + " ohms of a resistor that its grounding impedance includes in parallel, not '" + text + "'");
        }
        return siemens;
    }

    /** Moves the coil to an inductive current in A at nominal voltage. Its own losses keep their share. */
    void tune(double amperes) {
        double damping = damping();
        Complex coil = ohms.get().reciprocal().subtract(damping);
        Complex tuned = coil.multiply(amperes / (-volts * coil.getImaginary())).add(damping).reciprocal();
        setR.accept(tuned.getReal());
        setX.accept(tuned.getImaginary());
    }

    /** The current at nominal voltage, in words; of a coil its inductive part, as its position indicator shows. */
    String setting() {
        Complex siemens = ohms.get().reciprocal();
        double amperes = volts * (hasCoil() ? -siemens.getImaginary() : siemens.abs());
        return "star point " + new BigDecimal(amperes, SHOWN).stripTrailingZeros().toPlainString() + " A";
    }
}

package org.openhif.io.opendss;

import com.google.auto.service.AutoService;
import com.powsybl.commons.datasource.ReadOnlyDataSource;
import com.powsybl.commons.parameters.ConfiguredParameter;
import com.powsybl.commons.parameters.Parameter;
import com.powsybl.commons.parameters.ParameterDefaultValueConfig;
import com.powsybl.commons.parameters.ParameterType;
import com.powsybl.commons.report.ReportNode;
import com.powsybl.commons.report.TypedValue;
import com.powsybl.iidm.network.Importer;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.NetworkFactory;
import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;
import org.slf4j.LoggerFactory;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

/** Reads an OpenDSS deck as a network with our per-phase extensions. */
@AutoService(Importer.class)
public final class OpenDssImporter implements Importer {
    /** The key under which the import reports what it left out. */
    public static final String NOTE = "openhif.opendss.note";
    private static final String FORMAT = "OpenDSS";
    private static final Parameter KEEP_TAPS = new Parameter("opendss.import.keep-taps", ParameterType.BOOLEAN,
            "Keep a regulator's tap where the deck sets it, even if its control is on", true);

    @Override
    public String getFormat() {
        return FORMAT;
    }

    @Override
    public String getComment() {
        return "OpenDSS feeder, with its phases in the extensions of Open HIF";
    }

    @Override
    public List<String> getSupportedExtensions() {
        return List.of("dss");
    }

    @Override
    public List<Parameter> getParameters() {
        return ConfiguredParameter.load(List.of(KEEP_TAPS), FORMAT, ParameterDefaultValueConfig.INSTANCE);
    }

    @Override
    public boolean exists(ReadOnlyDataSource source) {
        try {
            return new DeckFiles(source).master().isPresent();
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public Network importData(ReadOnlyDataSource source, NetworkFactory factory, @Nullable Properties parameters,
                              ReportNode report) {
        boolean keepingTaps = Parameter.readBoolean(FORMAT, parameters, KEEP_TAPS,
                ParameterDefaultValueConfig.INSTANCE);
        Deck deck = new Deck();
        try {
            DeckFiles files = new DeckFiles(source);
            String master = files.master()
                    .orElseThrow(() -> new InputException(source.getBaseName() + ": there is no .dss file to read"));
            new Script(files, deck, () -> build(deck, source, factory, keepingTaps)).play(master);
        } catch (IOException e) {
            throw new InputException(source.getBaseName() + ": cannot be read: " + FileErrors.reason(e), e);
        }
        deck.all("swtcontrol").forEach(control -> SwitchControl.solve(control, deck));
        Network network = build(deck, source, factory, keepingTaps);
        tell(deck.notes(), network, report);
        return network;
    }

    private static Network build(Deck deck, ReadOnlyDataSource source, NetworkFactory factory, boolean keepingTaps) {
        if (deck.name().isEmpty()) {
            throw new InputException(source.getBaseName() + ": the deck has no New Circuit; name its master file");
        }
        Network network = factory.createNetwork("circuit." + deck.name().toLowerCase(Locale.ROOT), FORMAT);
        network.setName(deck.name());
        network.setProperty("frequency", Double.toString(deck.frequency()));
        new Feeder(deck, network, keepingTaps).build();
        return network;
    }

    /** The report and the log name the first few of a kind; the network keeps all names. */
    private static void tell(Notes notes, Network network, ReportNode report) {
        for (String note : notes.brief()) {
            report.newReportNode().withMessageTemplate(NOTE).withUntypedValue("note", note)
                    .withSeverity(TypedValue.WARN_SEVERITY).add();
            LoggerFactory.getLogger(OpenDssImporter.class).warn("{}", note);
        }
        if (!notes.full().isEmpty()) {
            network.setProperty("opendss.notes", String.join("; ", notes.full()));
        }
    }
}

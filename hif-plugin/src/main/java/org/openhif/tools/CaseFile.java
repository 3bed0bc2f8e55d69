package org.openhif.tools;

import com.powsybl.commons.report.ReportNode;
import com.powsybl.iidm.network.ImportConfig;
import com.powsybl.iidm.network.ImportersServiceLoader;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.NetworkFactory;
import com.powsybl.iidm.network.tools.ConversionToolUtils;
import org.apache.commons.cli.Option;
import org.openhif.iidm.ReadPositions;
import org.openhif.io.FileErrors;
import org.openhif.io.opendss.OpenDssImporter;
import org.openhif.model.InputException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;

/** The network that a command works on, in any format that PowSyBl imports. */
final class CaseFile {
    static final Option CASE_FILE = CommonOptions.required("case-file", "FILE",
            "the network, in any format that PowSyBl imports");
    static final Option IMPORT_PARAMETERS = ConversionToolUtils.createImportParametersFileOption();
    static final List<Option> OPTIONS = List.of(CASE_FILE, IMPORT_PARAMETERS,
            ConversionToolUtils.createImportParameterOption());

    private CaseFile() {
    }

    static Network read(Arguments arguments) {
        Path file = arguments.path(CASE_FILE).orElseThrow();
        if (!Files.exists(file)) {
            throw new InputException(file + ": cannot be read: no such file");
        }
        Properties properties;
        try {
            properties = ConversionToolUtils.readProperties(arguments.line(), ConversionToolUtils.OptionType.IMPORT,
                    arguments.context());
        } catch (IOException e) {
            throw FileErrors.cannotRead(arguments.path(IMPORT_PARAMETERS).orElseThrow(), e);
        }
        try {
            ReportNode report = ReportNode.newRootReportNode().withAllResourceBundlesFromClasspath()
                    .withMessageTemplate("openhif.import").build();
            Network network = Network.read(file, arguments.context().getShortTimeExecutionComputationManager(),
                    ImportConfig.load(), properties, NetworkFactory.findDefault(), new ImportersServiceLoader(),
                    report);
            report.getChildren().stream().filter(node -> node.getMessageKey().equals(OpenDssImporter.NOTE))
                    .forEach(node -> arguments.warn(node.getMessage()));
            ReadPositions.of(network).apply(network, arguments::warn);
            return network;
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) { // importers report a malformed file by exceptions of every kind
            throw new InputException(file + ": cannot be read as a network: " + FileErrors.reason(e), e);
        }
    }
}

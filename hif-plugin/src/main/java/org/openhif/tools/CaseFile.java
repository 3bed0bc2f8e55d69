package org.openhif.tools;

import com.powsybl.iidm.network.ImportConfig;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.tools.ConversionToolUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.commons.cli.Option;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

/** The network that a command works on, in any format that PowSyBl imports. */
final class CaseFile {
    static final Option CASE_FILE = CommonOptions.required("case-file", "FILE",
            "the network, in any format that PowSyBl imports");
    private static final Option IMPORT_PARAMETERS = ConversionToolUtils.createImportParametersFileOption();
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
            return Network.read(file, arguments.context().getShortTimeExecutionComputationManager(),
                    ImportConfig.load(), properties);
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) { // importers report a malformed file by exceptions of every kind
            throw new InputException(file + ": cannot be read as a network: " + FileErrors.reason(e), e);
        }
    }
}

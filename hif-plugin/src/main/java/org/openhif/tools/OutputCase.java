package org.openhif.tools;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.powsybl.iidm.network.Exporter;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.tools.ConversionToolUtils;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** Where and how a command saves the network. */
record OutputCase(Path file, String format, Properties properties) {
    private static final Option FILE = CommonOptions.valued("output-case-file", "FILE",
            "save the network with the last frame's voltages, flows and observability");
    private static final Option FORMAT = CommonOptions.valued("output-case-format", "FORMAT",
            "its format, such as XIIDM, JIIDM or CGMES (default: by the file's ending, else XIIDM)");
    private static final Option PARAMETERS = ConversionToolUtils.createExportParametersFileOption();
    static final List<Option> OPTIONS = List.of(FILE, FORMAT, PARAMETERS,
            ConversionToolUtils.createExportParameterOption());

    static Optional<OutputCase> of(Arguments arguments) throws ParseException {
        Path file = arguments.outputPath(FILE).orElse(null);
        if (file == null) {
            if (arguments.has(FORMAT)) {
                throw new ParseException("--output-case-format needs --output-case-file");
            }
            return Optional.empty();
        }
        String ending = MoreFiles.getFileExtension(file);
        String wanted = arguments.text(FORMAT).orElse(ending.matches("(?i)[jb]iidm") ? ending : "XIIDM");
        Collection<String> formats = Exporter.getFormats();
        String format = formats.stream().filter(wanted::equalsIgnoreCase).findFirst().orElseThrow(
                () -> new ParseException("--output-case-format must be one of " + formats + ", not '" + wanted + "'"));
        AtomicFile.create(file).close(); // refuses a path that cannot be written before the work is done
        try {
            return Optional.of(new OutputCase(file, format, ConversionToolUtils.readProperties(arguments.line(),
                    ConversionToolUtils.OptionType.EXPORT, arguments.context())));
        } catch (IOException e) {
            throw FileErrors.cannotRead(arguments.path(PARAMETERS).orElseThrow(), e);
        }
    }

    /** An exporter writes in place and chooses its files' names, so it gets a folder of its own first. */
    void write(Network network) {
        try {
            Path folder = Files.createTempDirectory("open-hif-");
            try {
                network.write(format, properties, folder.resolve(file.getFileName().toString()));
                List<Path> parts;
                try (Stream<Path> listing = Files.list(folder)) {
                    parts = listing.toList();
                }
                for (Path part : parts) {
                    AtomicFile.write(parts.size() == 1 ? file : file.resolveSibling(part.getFileName().toString()),
                            stream -> Files.copy(part, stream));
                }
            } finally {
                MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }
}

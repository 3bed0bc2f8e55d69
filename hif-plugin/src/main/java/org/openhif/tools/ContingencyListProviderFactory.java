package org.openhif.tools;

import com.powsybl.contingency.ContingenciesProvider;
import com.powsybl.contingency.ContingenciesProviderFactory;
import com.powsybl.contingency.ContingenciesProviders;
import org.openhif.io.json.ContingenciesFile;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * Lets {@code itools security-analysis} read the contingency lists that our commands read: JSON as well as PowSyBl's
 * Groovy language. The distribution's configuration names this class.
 */
public final class ContingencyListProviderFactory implements ContingenciesProviderFactory {
    @Override
    public ContingenciesProvider create() {
        return ContingenciesProviders.emptyProvider();
    }

    @Override
    public ContingenciesProvider create(Path file) {
        return network -> ContingenciesFile.read(file, network);
    }

    /** A stream has no name, so its first character tells its format. */
    @Override
    public ContingenciesProvider create(InputStream data) {
        try {
            byte[] bytes = data.readAllBytes();
            boolean json = new String(bytes, StandardCharsets.UTF_8).replace("\uFEFF", "").strip().startsWith("{");
            return network -> ContingenciesFile.read(json ? "contingencies.json" : "contingencies.groovy", bytes,
                    network);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

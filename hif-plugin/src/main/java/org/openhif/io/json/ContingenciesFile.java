package org.openhif.io.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Throwables;
import com.powsybl.contingency.Contingency;
import com.powsybl.contingency.list.ContingencyList;
import com.powsybl.contingency.list.DefaultContingencyList;
import com.powsybl.contingency.list.ListOfContingencyLists;
import com.powsybl.iidm.network.Network;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A PowSyBl contingency list, in JSON or any other format that has a loader. */
public final class ContingenciesFile {
    private static final String TYPE = "type";

    private ContingenciesFile() {
    }

    public static List<Contingency> read(Path file, Network network) {
        try {
            return read(file.toString(), Files.readAllBytes(file), network);
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** The ending of the file's name tells its format. */
    public static List<Contingency> read(String file, byte[] content, Network network) {
        String name = file.toLowerCase(Locale.ROOT);
        InputStream stream = new ByteArrayInputStream(content);
        try {
            return all(ContingencyList.load(name, name.endsWith(".json") ? json(file, stream) : stream), network)
                    .toList();
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) { // the loaders report a malformed file by exceptions of every kind
            boolean missing = Throwables.getRootCause(e) instanceof NullPointerException;
            throw new InputException(file + ": cannot be read as a contingency list: " + (missing
                    ? "a name, id, type or list is missing" : FileErrors.reason(e)), e);
        }
    }

    private static InputStream json(String file, InputStream stream) throws IOException {
        JsonNode document = Json.tree(file, stream);
        putTypesFirst(document);
        return new ByteArrayInputStream(Json.mapper().writeValueAsBytes(document));
    }

    /** PowSyBl's reader needs a list's type before its other keys. */
    private static void putTypesFirst(JsonNode node) {
        node.forEach(ContingenciesFile::putTypesFirst);
        if (node instanceof ObjectNode fields && fields.has(TYPE)) {
            ObjectNode all = fields.objectNode().setAll(fields);
            fields.retain(TYPE).setAll(all);
        }
    }

    /** Asked with a network, a plain list would drop a contingency with a mistyped id in silence. */
    public static Stream<Contingency> all(ContingencyList list, Network network) {
        return switch (list) {
            case DefaultContingencyList plain -> plain.getContingencies().stream();
            case ListOfContingencyLists lists -> lists.getContingencyLists().stream().flatMap(l -> all(l, network));
            default -> list.getContingencies(network).stream();
        };
    }
}

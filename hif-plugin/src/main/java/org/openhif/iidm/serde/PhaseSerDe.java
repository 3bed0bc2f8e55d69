package org.openhif.iidm.serde;

import com.powsybl.commons.extensions.AbstractExtensionSerDe;
import com.powsybl.commons.extensions.Extension;
import com.powsybl.commons.io.DeserializerContext;
import com.powsybl.commons.io.TreeDataReader;
import com.powsybl.commons.io.TreeDataWriter;
import com.powsybl.iidm.network.Identifiable;
import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What our extensions share: version 1.0 in a namespace of their own, and errors that name the equipment. */
abstract class PhaseSerDe<T extends Identifiable<T>, E extends Extension<T>> extends AbstractExtensionSerDe<T, E> {
    PhaseSerDe(String name, Class<? super E> type, String prefix) {
        super(name, "network", type, name + "_V1_0.xsd", "urn:openhif:iidm:" + name + ":1_0", prefix);
    }

    /** Reads up to the end of the extension's node. */
    abstract E parse(TreeDataReader reader);

    @Override
    public E read(T equipment, DeserializerContext context) {
        try {
            E extension = parse(context.getReader());
            equipment.addExtension(getExtensionClass(), extension);
            return extension;
        } catch (InputException | IllegalArgumentException e) { // the latter for a malformed number or letter
            throw new InputException("Extension " + getExtensionName() + " of '" + equipment.getId() + "': "
                    + e.getMessage(), e);
        }
    }

    <C> void writeChildren(TreeDataWriter writer, String name, List<C> children, Consumer<C> content) {
        writer.writeStartNodes();
        for (C child : children) {
            writer.writeStartNode(getNamespaceUri(), name);
            content.accept(child);
            writer.writeEndNode();
        }
        writer.writeEndNodes();
    }

    /** @param content reads one child up to its end */
    static <C> List<C> readChildren(TreeDataReader reader, String name, Supplier<C> content) {
        List<C> children = new ArrayList<>();
        reader.readChildNodes(found -> {
            if (!found.equals(name)) {
                throw new InputException("expected " + name + ", found " + found);
            }
            children.add(content.get());
        });
        return children;
    }

    /** A node without children, once its attributes are read. */
    static <C> C ended(TreeDataReader reader, C value) {
        reader.readEndNode();
        return value;
    }

    static <V> V required(String attribute, @Nullable V value) {
        if (value == null) {
            throw new InputException(attribute + " is missing");
        }
        return value;
    }
}

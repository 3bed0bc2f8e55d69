package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.extensions.Extension;
import com.powsybl.commons.extensions.ExtensionJsonSerializer;

import java.util.Optional;

/**
 * How a provider's own settings join the common parameters, as an extension of them. By default it has none.
 *
 * @param <P> the common parameters
 */
public interface SpecificParameters<P extends AbstractParameters<P>> {
    /** Its settings as the platform configuration gives them. */
    default Optional<Extension<P>> loadSpecificParameters(PlatformConfig config) {
        return Optional.empty();
    }

    /** Writes and reads its settings under {@code extensions} in JSON. Without it, a copy loses them. */
    default Optional<ExtensionJsonSerializer<P, ?>> getSpecificParametersSerializer() {
        return Optional.empty();
    }
}

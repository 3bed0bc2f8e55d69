package org.openhif.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.google.auto.service.AutoService;
import com.powsybl.commons.extensions.AbstractExtension;
import com.powsybl.commons.extensions.ExtensionJsonSerializer;
import com.powsybl.security.SecurityAnalysisResult;
import org.openhif.io.json.Json;

import java.io.IOException;

/** A {@link HifAnalysisResult} as an extension of a security analysis's result. */
public final class HifAnalysisExtension extends AbstractExtension<SecurityAnalysisResult> {
    private static final String NAME = "hifAnalysis";

    private final HifAnalysisResult result;

    public HifAnalysisExtension(HifAnalysisResult result) {
        this.result = result;
    }

    @Override
    public String getName() {
        return NAME;
    }

    public HifAnalysisResult getResult() {
        return result;
    }

    /** Lets PowSyBl write and read the extension. */
    @SuppressWarnings("rawtypes") // the service is generic, and a class literal cannot say so
    @AutoService(ExtensionJsonSerializer.class)
    public static final class Serializer
            implements ExtensionJsonSerializer<SecurityAnalysisResult, HifAnalysisExtension> {
        @Override
        public String getExtensionName() {
            return NAME;
        }

        @Override
        public String getCategoryName() {
            return "security-analysis";
        }

        @Override
        public Class<? super HifAnalysisExtension> getExtensionClass() {
            return HifAnalysisExtension.class;
        }

        @Override
        public void serialize(HifAnalysisExtension extension, JsonGenerator json, SerializerProvider provider)
                throws IOException {
            Json.versioned(HifAnalysisResult.VERSION, extension.result).serialize(json, provider);
        }

        @Override
        public HifAnalysisExtension deserialize(JsonParser json, DeserializationContext context) throws IOException {
            String source = "Extension " + NAME;
            return new HifAnalysisExtension(Json.convert(source,
                    Json.fields(source, context.readTree(json), HifAnalysisResult.VERSION), HifAnalysisResult.class));
        }
    }
}

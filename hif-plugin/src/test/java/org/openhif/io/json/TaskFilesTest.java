package org.openhif.io.json;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class TaskFilesTest {
    private static final String TASK = """
            {"version": "1.0", "study": "abc", "task": %d, "taskCount": 2,
             "counts": {"noise0.CALIBRATED.fault0.TRIALS": 3}}""";

    @Test
    void addsUpFilesOfVersionOneAndRefusesOneThatIsCutShort(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("task-1-of-2.json"), TASK.formatted(1));
        Files.writeString(folder.resolve("task-2-of-2.json"), TASK.formatted(2));
        TaskFiles files = new TaskFiles(folder, "abc");

        assertThat(files.merge().counts()).isEqualTo(Map.of("noise0.CALIBRATED.fault0.TRIALS", 6L));
        Files.writeString(folder.resolve("task-2-of-2.json"), TASK.formatted(2).substring(0, 70));
        assertThatThrownBy(files::merge).hasMessageContaining("task-2-of-2.json").hasMessageContaining("not valid");
    }
}

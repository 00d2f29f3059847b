package dev.serialize.internal.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SuiteMergeTest {
  @TempDir Path folder;

  private Path summary(String name, String shard, String fields) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        "{'shard': '%s', 'tests': [{'id': '%s', 'verdict': 'pass', 'runs': 3 %s}]}"
            .formatted(shard, name, fields)
            .replace('\'', '"'));
  }

  @Test
  void aMissingShardLeavesNoVerdict() throws IOException {
    SuiteMerge merge = new SuiteMerge();
    merge.add(summary("a", "0/3", ""), null);
    merge.add(summary("b", "2/3", ""), null);

    assertTrue(merge.finish(folder).contains("2 passed with no second thread; missing shard 1/3"));
    assertEquals(Verdict.INCONCLUSIVE, merge.verdict());
    assertThrows(UsageException.class, () -> merge.add(summary("c", "1/2", ""), null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'seconds': NaN", "'seconds': 'n/a'", "'known': [null]", "'name': null"})
  void refusesABrokenField(String field) throws IOException {
    Path file = summary("a", "1/1", ", " + field);
    assertThrows(UsageException.class, () -> new SuiteMerge().add(file, null));
  }
}

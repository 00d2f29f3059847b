package dev.serialize.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import java.util.List;
import org.junit.jupiter.api.Test;

class SummaryJsonTest {
  private final Summary summary = new Summary(new Tally());

  private List<String> gaps(String field) {
    JsonElement json = JsonParser.parseString(SummaryJson.of(summary));
    return json.getAsJsonObject().getAsJsonArray("gaps").asList().stream()
        .map(gap -> gap.getAsJsonObject().get(field).getAsString())
        .toList();
  }

  @Test
  void aSummaryWithNoGapHasAnEmptyList() {
    assertEquals(List.of(), gaps("kind"));
  }

  @Test
  void theKindsOfGapKeepTheirNames() {
    for (Gap gap : Gap.values()) {
      summary.gaps.add(gap);
    }
    assertEquals(
        List.of(
            ("out-of-reach race possible-race race-in-jdk closed-calls opaque-calls initializers "
                    + "clock chance identity-hashes collector carriers faults large-numbers")
                .split(" ", -1)),
        gaps("kind"));
  }

  @Test
  void aGapNamesItsClasses() {
    summary.gaps.add(Gap.OPAQUE_CALLS, "Logger");
    summary.gaps.add(Gap.OPAQUE_CALLS, "Files");
    assertEquals(List.of("assuming that each call on Files or Logger is atomic"), gaps("text"));
  }
}

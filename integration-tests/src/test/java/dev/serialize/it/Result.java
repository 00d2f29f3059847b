package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Map;
import java.util.TreeMap;

/** What a process left. The summary is empty if it wrote none. */
record Result(int status, String out, String err, JsonObject summary) {
  /** Asserts the exit status. */
  Result expect(int expected) {
    assertEquals(expected, status, () -> err + out);
    return this;
  }

  /** Asserts that standard error has each of these in it. */
  Result says(String... parts) {
    for (String part : parts) {
      assertTrue(err.contains(part), () -> "no '" + part + "' in:\n" + err);
    }
    return this;
  }

  long runs() {
    return summary.get("runs").getAsLong();
  }

  /** A field of the failure. */
  String failure(String field) {
    assertTrue(summary.has("failure"), () -> "no failure:\n" + err);
    return summary.getAsJsonObject("failure").get(field).getAsString();
  }

  /** The first seed of each distinct output. */
  Map<String, Long> outcomes() {
    return outcomes("seed");
  }

  Map<String, Long> outcomes(String field) {
    Map<String, Long> outcomes = new TreeMap<>();
    for (JsonElement element : summary.getAsJsonArray("outcomes")) {
      outcomes.put(
          element.getAsJsonObject().get("output").getAsString(),
          element.getAsJsonObject().get(field).getAsLong());
    }
    return outcomes;
  }
}

package dev.serialize.internal.launcher;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.text.TextFiles;
import java.util.LinkedHashMap;

/** The fields that a command adds to its summary, or those of one object in it. */
final class JsonFields extends LinkedHashMap<String, Object> {
  private static final long serialVersionUID = 1;

  JsonFields with(String name, Object value) {
    put(name, value);
    return this;
  }

  /** Writes the usual summary with these fields, if the user has asked for it. */
  void write(Options options, Summary summary) {
    if (options.has(Option.JSON)) {
      Gson gson = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();
      JsonObject json = JsonParser.parseString(SummaryJson.of(summary)).getAsJsonObject();
      forEach((name, value) -> json.add(name, gson.toJsonTree(value)));
      TextFiles.write(options.path(Option.JSON), gson.toJson(json) + "\n");
    }
  }
}

package dev.serialize.internal.launcher;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An object in a summary's file. A field that is missing or unfit is refused by its name. */
record SummaryFields(String file, JsonObject json) {
  private static final Pattern PLACE = Pattern.compile("at (line \\d+) (column \\d+)");

  static SummaryFields parse(String file, String text) {
    try {
      if (JsonParser.parseString(text) instanceof JsonObject json) {
        return new SummaryFields(file, json);
      }
      throw refusal(file, "it holds no JSON object");
    } catch (JsonParseException e) {
      if (e.getCause() instanceof OutOfMemoryError full) {
        throw full;
      }
      Matcher place = PLACE.matcher(String.valueOf(e.getMessage()));
      throw refusal(
          file,
          "its JSON is broken, cut off or too deep"
              + (place.find() ? " at " + place.group(1) + ", " + place.group(2) : ""));
    }
  }

  private static UsageException refusal(String file, String why) {
    return new UsageException(file + " is not a whole summary, as --json writes it: " + why);
  }

  UsageException unfit(String name, String wanted) {
    return refusal(
        file,
        json.has(name)
            ? "'"
                + name
                + "' should be "
                + wanted
                + ", not "
                + Text.shorten(json.get(name).toString(), 40)
            : "it lacks '" + name + "'");
  }

  String text(String name) {
    if (!json.has(name) || !json.get(name).isJsonPrimitive()) {
      throw unfit(name, "a single value");
    }
    return json.get(name).getAsString();
  }

  String text(String name, String otherwise) {
    return json.has(name) ? text(name) : otherwise;
  }

  long whole(String name, long least, long most) {
    try {
      long number = decimal(name).longValueExact();
      if (number >= least && number <= most) {
        return number;
      }
    } catch (ArithmeticException e) {
      // Said below.
    }
    throw unfit(name, "a whole number from " + least + " to " + most);
  }

  BigDecimal decimal(String name) {
    if (!text(name).matches("-?\\d{1,20}(\\.\\d{1,20})?([eE][-+]?\\d{1,2})?")) {
      throw unfit(name, "a number");
    }
    return new BigDecimal(text(name));
  }

  SummaryFields object(String name) {
    if (json.get(name) instanceof JsonObject inner) {
      return new SummaryFields(file, inner);
    }
    throw unfit(name, "an object");
  }

  /** A list that is missing is empty. */
  List<SummaryFields> objects(String name) {
    if (!list(name).stream().allMatch(JsonElement::isJsonObject)) {
      throw unfit(name, "a list of objects");
    }
    return list(name).stream()
        .map(each -> new SummaryFields(file, each.getAsJsonObject()))
        .toList();
  }

  List<String> texts(String name) {
    if (!list(name).stream().allMatch(JsonElement::isJsonPrimitive)) {
      throw unfit(name, "a list of strings");
    }
    return list(name).stream().map(JsonElement::getAsString).toList();
  }

  private List<JsonElement> list(String name) {
    if (json.has(name) && !json.get(name).isJsonArray()) {
      throw unfit(name, "a list");
    }
    return json.has(name) ? json.getAsJsonArray(name).asList() : List.of();
  }
}

// needs: tools.jackson.core:jackson-databind:3.1.0 tools.jackson.core:jackson-core:3.1.0 com.fasterxml.jackson.core:jackson-annotations:2.21
// method: SerializerCache.addAndResolveNonTypedSerializer
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.StdConverter;
/** jackson-databind 5813. */
public class JacksonUnresolvedSerializer {
  public static class Price { public int cents = 250; }
  public static class AsText extends StdConverter<Price, String> { public String convert(Price price) { return price.cents + "c"; } }
  public static class Offer { @JsonSerialize(converter = AsText.class) public Price sale = new Price(); public Price usual = new Price(); }
  public static void main(String[] args) throws Exception {
    JsonMapper mapper = new JsonMapper();
    Runnable write = () -> {
      String json = mapper.writeValueAsString(new Offer());
      assert json.equals("{\"sale\":\"250c\",\"usual\":{\"cents\":250}}") : json;
    };
    Thread other = new Thread(write);
    other.start();
    write.run();
    other.join();
  }
}

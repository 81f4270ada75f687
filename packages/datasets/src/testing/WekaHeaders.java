// Prints weka-headers.json: what Weka makes of escapes, and what MEKA's rule makes of relation names.
// Made with Weka 3.6.14: java -cp weka.jar WekaHeaders.java > weka-headers.json
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import weka.core.Instances;
import weka.core.OptionHandler;
import weka.core.Utils;
import weka.filters.Filter;

public class WekaHeaders {
  static final String BODY =
      "\n@attribute x real\n@attribute y {a,b}\n@data\n1,a\n2,a\n8,b\n9,b\n";

  static String json(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (char c : text.toCharArray()) {
      if (c == '"' || c == '\\') out.append('\\').append(c);
      else out.append(c < 32 || c > 126 ? String.format("\\u%04x", (int) c) : c);
    }
    return out + "\"";
  }

  static Instances read(String text) throws Exception {
    return new Instances(new StringReader(text));
  }

  /** The relation name that Weka writes after a filter. */
  static String filtered(String relation, String command) throws Exception {
    String[] options = Utils.splitOptions(command);
    Filter filter = (Filter) Class.forName("weka.filters." + options[0]).getConstructor().newInstance();
    options[0] = "";
    ((OptionHandler) filter).setOptions(options);
    Instances data = read("@relation " + relation + BODY);
    data.setClassIndex(1);
    filter.setInputFormat(data);
    return Utils.quote(Filter.useFilter(data, filter).relationName());
  }

  /** The rule of MEKA's MLUtils.prepareData, on Weka's own option parser. Null where MEKA refuses. */
  static Integer labelCount(String relation) throws Exception {
    String[] parts = read("@relation " + relation + BODY).relationName().split(":", 2);
    if (parts.length < 2 || parts[0].isEmpty()) return null;
    String[] words = parts[1].split(" ");
    String value = Utils.getOption(Utils.getOptionPos('C', words) < 0 ? 'c' : 'C', words);
    return value.matches("[+-]?\\d+") ? Integer.valueOf(value) : null;
  }

  public static void main(String[] arguments) throws Exception {
    List<String> escapes = new ArrayList<>();
    for (String typed : new String[] {
      "caf\\351", "\\101\\102", "\\1012", "\\7x", "\\47s", "\\477", "\\08", "\\8\\9",
      "\\a\\b\\f\\v", "\\n\\r\\t", "\\\\101", "\\%\\'\\\"\\q",
    }) {
      String value = read("@relation r\n@attribute v {'" + typed + "'}\n@data\n").attribute(0).value(0);
      escapes.add("[" + json(typed) + ", " + json(value) + "]");
    }

    String smo = "supervised.attribute.AddClassification -classification -W \"weka.classifiers.functions.SMO -C 1.0\"";
    String multi = "MultiFilter -F \"weka.filters.unsupervised.attribute.SwapValues -C 2\"";
    List<String> relations = new ArrayList<>();
    for (String typed : new String[] {
      "'r: -C 2'", "\"r: -C -2\"", "'r:-C 2'", "'r: -c 2'", "'r: -c -1'", "'r: -c 1 -C 2'", "'r: -C +2'",
      "'r: -split-number 391 -C 2 -R'", "'r: -C 2' % was -C 3", "'50\\% of r\\'s: -C 2'",
      "'r-weka.filters.unsupervised.instance.NonSparseToSparse: -C -2'",
      "r % -C 2", "'r' % r: -C 2", "'r: -c 2' % it's not -C 1'", "'r -c 2'",
      "'SMO -C 1.0'", "'r: SMO -C 1.0'", "'r: J48 -C 0.25'", "'r: -C 1e2'", "'r: -W SMO -- -C 1'",
      filtered("r", smo), filtered("'r: v2'", smo), filtered("r", multi),
    }) {
      relations.add("[" + json(typed) + ", " + labelCount(typed) + "]");
    }

    System.out.println("{\n\"escapes\": [\n" + String.join(",\n", escapes) + "\n],");
    System.out.println("\"relations\": [\n" + String.join(",\n", relations) + "\n],");
    System.out.println("\"filteredMeka\": " + json(filtered("'r: -C 2'", smo)) + "\n}");
  }
}

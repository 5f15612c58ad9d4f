package dev.backcourt.testapp.javalibrary;

import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import javax.xml.xpath.XPathFactory;
import org.json.JSONObject;
import org.w3c.dom.Document;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;
import org.xmlpull.v1.XmlPullParserFactory;

/** Regular expressions, XML and JSON. */
final class Parsers {
  private static final String FEED = "<feed><item id=\"1\">News</item></feed>";

  private Parsers() {}

  static void report() {
    Report.of("a bare brace", () -> Pattern.compile("\\{(\\w+)}"));
    Report.of("a bare brace in a string's method", () -> "a}".replaceAll("}", ""));
    Report.of("sound braces", () -> "{aa}}}}".matches("\\{\\p{L}{1,2}\\}[}][^]{]\\Q}\\E"));
    Report.of("Unicode", () -> List.of("caf\u00e9".matches("\\w+"), "a\u00a0b".split("\\s").length, Pattern.compile("a").flags()));
    Report.of("the Unicode flag", () -> Pattern.compile("a", Pattern.UNICODE_CHARACTER_CLASS));

    Report.of("a Xerces feature", () -> {
      DocumentBuilderFactory.newInstance().setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      return "set";
    });
    Report.of("XPath", () -> XPathFactory.newInstance().newXPath().evaluate("//item[@id=1]", document()));
    Report.of("DOM as text", () -> {
      StringWriter text = new StringWriter();
      TransformerFactory.newInstance().newTransformer().transform(new DOMSource(document()), new StreamResult(text));
      return text.toString().endsWith(FEED);
    });
    Report.of("SAX's local names", () -> {
      List<String> names = new ArrayList<>();
      SAXParserFactory.newInstance().newSAXParser().parse(feed(), new DefaultHandler() {
        @Override
        public void startElement(String namespace, String localName, String name, Attributes attributes) {
          names.add(localName);
        }
      });
      return names;
    });
    Report.of("pull parser", () -> XmlPullParserFactory.newInstance().newPullParser().getClass().getSimpleName());
    Report.of("JSON", () -> new JSONObject("{b:null,a:'/'}").getString("b") + " " + new JSONObject().put("b", "/").put("a", 1.0));
  }

  private static InputSource feed() {
    return new InputSource(new StringReader(FEED));
  }

  private static Document document() throws Exception {
    return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(feed());
  }
}

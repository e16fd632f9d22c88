package dev.headway.study.source;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An element of the XML with which LSL and XDF describe a stream. */
public final class Xml {
    private static final int DEEPEST = 64;

    private final String name;
    private final StringBuilder text = new StringBuilder();
    private final List<Xml> children = new ArrayList<>();

    private Xml(String name) {
        this.name = name;
    }

    /** Returns the root element, or nothing if the text is not XML. Document types and entities are never loaded. */
    public static Optional<Xml> parse(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            return root(
                    factory.createXMLStreamReader(new StringReader(legal(text).strip())));
        } catch (XMLStreamException notXml) {
            return Optional.empty();
        }
    }

    /** Returns an element that holds a text. */
    public static String element(String name, Object text) {
        String escaped = legal(text.toString())
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
        return "<" + name + ">" + escaped + "</" + name + ">";
    }

    public String text(String child) {
        return child(child).text.toString().strip();
    }

    /** Returns the first child of this name, or an empty element. */
    public Xml child(String name) {
        return children(name).stream().findFirst().orElseGet(() -> new Xml(name));
    }

    public List<Xml> children(String name) {
        return children.stream()
                .filter(child -> child.name.equalsIgnoreCase(name))
                .toList();
    }

    private static String legal(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]", " ");
    }

    private static Optional<Xml> root(XMLStreamReader reader) throws XMLStreamException {
        Deque<Xml> open = new ArrayDeque<>(List.of(new Xml("")));
        while (reader.hasNext() && open.size() <= DEEPEST) {
            int event = reader.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                Xml element = new Xml(reader.getLocalName());
                open.getLast().children.add(element);
                open.addLast(element);
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                open.getLast().text.append(reader.getText());
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                Xml closed = open.removeLast();
                if (open.size() == 1) {
                    return Optional.of(closed);
                }
            }
        }
        return Optional.empty();
    }
}

package dev.headway.recordings.xdf;

import dev.headway.recordings.file.Text;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An element of an XDF header. */
final class Xml {
    private static final int DEEPEST = 64;

    private final String name;
    private final StringBuilder text = new StringBuilder();
    private final List<Xml> children = new ArrayList<>();

    private Xml(String name) {
        this.name = name;
    }

    /** Returns the root element, or nothing if the text is not XML. Document types and entities are never loaded. */
    static Optional<Xml> parse(ByteBuffer content) {
        byte[] bytes = new byte[content.remaining()];
        content.get(bytes);
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        String text = Text.printable(Text.decode(bytes, 0, bytes.length))
                .replace("\uFEFF", "")
                .strip();
        try {
            return root(factory.createXMLStreamReader(new StringReader(text)));
        } catch (XMLStreamException notXml) {
            return Optional.empty();
        }
    }

    /** Returns an element that holds a text. */
    static String element(String name, Object text) {
        String escaped = Text.printable(text.toString())
                .replaceAll("[\\uFFFE\\uFFFF]", " ")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
        return "<" + name + ">" + escaped + "</" + name + ">";
    }

    String text(String child) {
        return child(child).text.toString().strip();
    }

    /** Returns the first child of this name, or an empty element. */
    Xml child(String name) {
        return children(name).stream().findFirst().orElseGet(() -> new Xml(name));
    }

    List<Xml> children(String name) {
        return children.stream()
                .filter(child -> child.name.equalsIgnoreCase(name))
                .toList();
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

import dev.headway.schemas.EventRepeats;
import dev.headway.schemas.KafkaConnection;
import dev.headway.schemas.RecordDecoder;
import dev.headway.schemas.Topic;
import dev.headway.schemas.TopicReader;
import dev.headway.schemas.avro.EventRecord;
import java.time.Duration;

/** Prints every rig's events. Usage: java -cp 'cli/target/lib/*' examples/ReadEvents.java [HOST:PORT] */
public class ReadEvents {
    public static void main(String[] args) {
        KafkaConnection kafka = KafkaConnection.of(args.length > 0 ? args[0] : "127.0.0.1:9092");
        EventRepeats repeats = new EventRepeats();
        try (TopicReader reader = TopicReader.fromStart(kafka, Topic.EVENTS);
                RecordDecoder decoder = new RecordDecoder(kafka)) {
            while (true) {
                reader.poll(Duration.ofSeconds(1), record -> decoder.decodeIf(record.value(), EventRecord.class)
                        .filter(event -> repeats.isNew(record.topic(), event))
                        .ifPresent(event -> System.out.println(
                                event.getId() + " " + event.getDecoderName() + ": " + event.getLabel())));
            }
        }
    }
}

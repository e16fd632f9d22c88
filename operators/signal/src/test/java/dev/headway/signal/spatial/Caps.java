package dev.headway.signal.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The labels of common caps. */
final class Caps {
    private Caps() {}

    static Montage named(String labels) {
        return Montage.of(List.of(labels.split(",", -1)));
    }

    static Montage tenTwenty() {
        return named("Fp1,Fp2,F7,F3,Fz,F4,F8,T3,C3,Cz,C4,T4,T5,P3,Pz,P4,T6,O1,O2,A1,A2");
    }

    static Montage tenTen() {
        return Montage.of(
                Cap.BIOSEMI.electrodes().stream().map(Cap.Electrode::name).toList());
    }

    static Montage banks(String banks, int size) {
        return Montage.of(banks.chars()
                .boxed()
                .flatMap(bank -> IntStream.rangeClosed(1, size).mapToObj(pin -> Character.toString(bank) + pin))
                .toList());
    }

    static Stream<Montage> all() {
        return Stream.of(tenTwenty(), tenTen(), banks("AB", 32), banks("A", 32), banks("E", 128));
    }

    static List<String> names(Montage montage, int[] channels) {
        return Arrays.stream(channels).mapToObj(montage::name).toList();
    }
}

package dev.headway.signal.spectrum;

import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * The discrete Fourier transform of one length, in O(n log n): radix 2 for a power of two, and Bluestein's chirp
 * convolution otherwise. Immutable, and the same on every CPU.
 */
public final class Dft {
    private static final int MAX_LENGTH = 1 << 28;

    private final int length;
    private final Parts twiddles;
    /** {@code exp(-i pi k² / n)} and the spectrum of its conjugate; both empty for a power of two. */
    private final Parts chirp;

    private final Parts kernel;

    /** Prepares transforms of {@code length} values. */
    public Dft(int length) {
        if (length < 1 || length > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "A transform's length must be from 1 to " + MAX_LENGTH + ", but is " + length);
        }
        this.length = length;
        boolean direct = Integer.bitCount(length) == 1;
        int size = direct ? length : 2 * Integer.highestOneBit(2 * length - 1);
        twiddles = new Parts(size / 2);
        for (int k = 0; k < size / 2; k++) {
            twiddles.setAngle(k, -2 * Math.PI * k / size);
        }
        chirp = new Parts(direct ? 0 : length);
        kernel = new Parts(direct ? 0 : size);
        if (!direct) {
            for (int k = 0; k < length; k++) {
                double angle = Math.PI * (double) ((long) k * k % (2L * length)) / length;
                chirp.setAngle(k, -angle);
                kernel.setAngle(k, angle);
                kernel.setAngle((size - k) % size, angle);
            }
            radix2(kernel.real, kernel.imaginary);
        }
    }

    /** Replaces x by {@code X[k] = sum x[n] exp(-2 pi i k n / length)}. */
    public void forward(double[] real, double[] imaginary) {
        if (real.length != length || imaginary.length != length) {
            throw new IllegalArgumentException("The transform needs " + length + " real and imaginary parts, but got "
                    + real.length + " and " + imaginary.length);
        }
        int size = kernel.real.length;
        if (size == 0) {
            radix2(real, imaginary);
            return;
        }
        double[] re = Arrays.copyOf(real, size);
        double[] im = Arrays.copyOf(imaginary, size);
        chirp.multiplyInto(re, im);
        radix2(re, im);
        kernel.multiplyInto(re, im);
        backward(this::radix2, re, im);
        chirp.multiplyInto(re, im);
        System.arraycopy(re, 0, real, 0, length);
        System.arraycopy(im, 0, imaginary, 0, length);
    }

    /** Undoes {@link #forward}, in place. */
    public void inverse(double[] real, double[] imaginary) {
        backward(this::forward, real, imaginary);
    }

    /** Swapping the real and imaginary parts turns a forward transform into a backward one. */
    private static void backward(BiConsumer<double[], double[]> transform, double[] re, double[] im) {
        transform.accept(im, re);
        for (int k = 0; k < re.length; k++) {
            re[k] /= re.length;
            im[k] /= re.length;
        }
    }

    private void radix2(double[] re, double[] im) {
        int size = re.length;
        for (int i = 1; i < size; i++) {
            int j = Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(size) + 1);
            if (i < j) {
                swap(re, i, j);
                swap(im, i, j);
            }
        }
        for (int half = 1; half < size; half *= 2) {
            int stride = size / (2 * half);
            for (int start = 0; start < size; start += 2 * half) {
                for (int k = 0; k < half; k++) {
                    int a = start + k;
                    int b = a + half;
                    double turnedRe = re[b] * twiddles.real[k * stride] - im[b] * twiddles.imaginary[k * stride];
                    double turnedIm = re[b] * twiddles.imaginary[k * stride] + im[b] * twiddles.real[k * stride];
                    re[b] = re[a] - turnedRe;
                    im[b] = im[a] - turnedIm;
                    re[a] += turnedRe;
                    im[a] += turnedIm;
                }
            }
        }
    }

    private static void swap(double[] values, int i, int j) {
        double held = values[i];
        values[i] = values[j];
        values[j] = held;
    }

    /** A complex vector. */
    private static final class Parts {
        final double[] real;
        final double[] imaginary;

        Parts(int size) {
            real = new double[size];
            imaginary = new double[size];
        }

        void setAngle(int k, double radians) {
            real[k] = StrictMath.cos(radians);
            imaginary[k] = StrictMath.sin(radians);
        }

        void multiplyInto(double[] re, double[] im) {
            for (int k = 0; k < real.length; k++) {
                double product = re[k] * real[k] - im[k] * imaginary[k];
                im[k] = re[k] * imaginary[k] + im[k] * real[k];
                re[k] = product;
            }
        }
    }
}

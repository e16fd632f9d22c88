package dev.headway.signal.feature;

/**
 * Maps covariances to vectors in the tangent space at a reference (Barachant and colleagues, 2012).
 *
 * @param inverseRoot {@code [p][p]}, the reference to the power -1/2
 */
public record TangentSpace(double[][] inverseRoot) {

    /** Takes the Riemannian mean of the training {@code covariances[n][p][p]} as the reference. */
    public static TangentSpace fit(double[][][] covariances) {
        return at(Riemann.mean(covariances));
    }

    /** Takes a given positive definite reference. */
    public static TangentSpace at(double[][] reference) {
        return new TangentSpace(Riemann.inverseRoot(reference));
    }

    /** Returns {@code p (p + 1) / 2} values: the upper triangle by rows, entries off the diagonal times root 2. */
    public double[] apply(double[][] covariance) {
        double[][] log = Riemann.logAt(inverseRoot, covariance);
        double[] vector = new double[log.length * (log.length + 1) / 2];
        int k = 0;
        for (int i = 0; i < log.length; i++) {
            for (int j = i; j < log.length; j++) {
                vector[k++] = i == j ? log[i][j] : log[i][j] * Math.sqrt(2);
            }
        }
        return vector;
    }
}

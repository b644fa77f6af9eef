package dev.gft.sample.employer;

/** The authority that is told of each consolidated company. */
public interface Registry {
    void announce(String cnpj);
}

package org.openhif.model;

/** How far a frame could be worked out. */
public enum Status {
    /** The whole live network was estimated, or judged. */
    OK,
    /** The readings leave part of the network undetermined. The result names it and covers the rest only. */
    UNOBSERVABLE,
    /** The state was estimated, but no reading checks another, so no fault could have been seen. */
    BLIND,
    /** The iteration did not settle. There is no estimate and no verdict. */
    NOT_CONVERGED,
    /** There is an estimate, but it fails its final test or holds an error that could not be removed. */
    INCONSISTENT
}

"""The benchmark harness and the command line. Its modules are not a public interface."""

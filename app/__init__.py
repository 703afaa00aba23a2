"""The Nozzle service: API, store, jobs and command line."""

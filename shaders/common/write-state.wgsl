// Writes the states in a buffer.
// #include common/state
// #include generated/writeState for BUFFER

// The control block, as kernels over the grid see it.
// #include common/control-block

@group(0) @binding(21) var<uniform> control: Control;

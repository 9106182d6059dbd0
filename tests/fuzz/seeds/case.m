function mpc = c
mpc.bus = [1 1; 2 1];
mpc.branch = [
1 2 0 0 0 0 0 0 0 0 1;
];

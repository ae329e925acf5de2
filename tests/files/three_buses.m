function mpc = three_buses
% Lossless lines. Bus 30 hangs on one line, and bus 99 is isolated.
mpc.baseMVA = 100;
mpc.bus = [
	10	3	0	0	0	0	1	1	0	230	1	1.1	0.9;
	20	2	150	0	0	0	1	1	0	230	1	1.1	0.9;
	30	2	50	0	0	0	1	1	0	230	1	1.1	0.9;
	99	4	10	0	0	0	1	1	0	230	1	1.1	0.9;
];
mpc.gen = [
	10	0	0	Inf	-Inf	1	100	1	300	0;
	20	0	0	Inf	-Inf	1	100	1	300	0;
	30	0	0	Inf	-Inf	1	100	1	300	0;
];
mpc.branch = [
	10	20	0	0.5	0	0	0	0	0	0	1	-360	360;
	10	20	0	0.5	0	0	0	0	0	0	1	-360	360;
	20	30	0	1	0	0	0	0	0	0	1	-360	360;
	10	30	0	1	0	0	0	0	0	0	0	-360	360;	% out of service
];

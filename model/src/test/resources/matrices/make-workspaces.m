% Writes workspaces with objects, ranges and eigenvalues beside A. Run it in this folder, with the control package.
pkg load control
save_header_format_string('# Created by Octave');
A = [-0.5 0.1; -2 -1.5]; B = [0; 1]; C = [1 0]; D = 0; Ts = 0.1;
sys = ss(A, B, C, D); sysd = c2d(sys, Ts); E = eig(A); ts = 0:0.5:2;
save('-v7', 'workspace-continuous.mat', 'A', 'sys', 'sysd', 'Ts', 'E');
save('workspace-range.txt', 'A', 'ts', 'E');
sys = dss(A, B, C, D, [2 0; 0 4], 0.25, 'stname', {'p', 'q'});
save('-v7', 'workspace-discrete.mat', 'A', 'sys');
save('workspace-discrete.txt', 'A', 'sys');
file = fopen('workspace-console.txt', 'w'); fputs(file, evalc('sys')); fclose(file);

% Writes the fixtures that are Octave's own. Run it in this folder, with the control package.
A = [-1 0.5 0 0.25; 0 -2 0.125 0; 3 0 -4 1; 0 -0.75 0 -1500];
S = sparse(A); L = sparse(A > 0); F = single(A); I = int16([1 -2; 3 4]); D0 = diag([1 2]) * eye(2);
sys = struct('name', 'tanks', 'inner', struct('A', A), 'Ts', 0.1, 'A', A);
sys.StateName = {'p'; 'q'; 'r'; 's'};
blocks = {A(1:1, 1:1), A(1:1, 2:4); A(2:4, 1:1), A(2:4, 2:4)};
diagonal = {-1, []; [], -2};
Z = A + 1i; cube = zeros(2, 2, 2); many = struct('A', {1, 2}); note = 'two words';
names = {'A', 'S', 'L', 'F', 'I', 'D0', 'sys', 'blocks', 'diagonal', 'Z', 'cube', 'many', 'note'};
save_header_format_string('# Created by Octave');
save('octave.txt', names{:});
save('-v6', 'octave-v6.mat', names{:});
save('-v7', 'octave-v7.mat', names{:});
save('-v4', 'octave-v4.mat', 'A', 'S', 'Z', 'note');
save('-zip', 'octave-zip.mat', 'A');
save('-binary', 'octave-binary.mat', 'A');
pkg load control
plant = ss(A, ones(4, 1), eye(4), 0);
save('octave-ss.txt', 'plant');
save('-v7', 'octave-ss.mat', 'plant');
both = struct('StateName', char('p', 'q', 'r', 's'), 'plant', plant, 'A', A);
save('-v6', 'octave-lengths-v6.mat', 'both', 'plant');
save('-v7', 'octave-lengths-v7.mat', 'both', 'plant');
format long; split_long_rows(true);
file = fopen('octave-console.txt', 'w'); fputs(file, evalc('A')); fclose(file);

% Saves channels, has the fddmimo tool precode them, loads the precoders and checks their rates.
% For MATLAB and Octave. The tool must be on the PATH.

users = 4;
antennas = 16;
realisations = 10;
snr_db = 10;  % total transmit power over noise power

H = complex(randn(users, antennas, realisations), randn(users, antennas, realisations)) / sqrt(2);

channel_file = [tempname() '.mat'];
precoder_file = [tempname() '.mat'];
save(channel_file, 'H', '-v7');
command = sprintf('fddmimo precode "%s" --scheme perfect+wmmse --downlink-dbm %.17g --noise-dbm 0 --out "%s"', ...
    channel_file, snr_db, precoder_file);
[status, output] = system(command);
delete(channel_file);
if status ~= 0
    error('fddmimo ended with status %d: %s', status, output);
end
result = load(precoder_file);
delete(precoder_file);

% y = H F s, with no conjugate: row k of H * F is what user k receives of each stream.
rates = zeros(users, realisations);
for r = 1:realisations
    F = result.F(:, :, r);
    received = abs(H(:, :, r) * F) .^ 2;
    signal = diag(received);
    rates(:, r) = log2(1 + signal ./ (sum(received, 2) - signal + 10 ^ (-snr_db / 10)));
    assert(abs(norm(F, 'fro') - 1) < 1e-9, 'The precoder does not have unit power.');
end
assert(all(abs(rates(:) - result.rates(:)) < 1e-9), 'The rates differ from those of the tool.');
fprintf('Mean sum rate: %.2f bit/s/Hz, as the tool reports.\n', mean(sum(rates, 1)));

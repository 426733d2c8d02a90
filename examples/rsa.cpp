// An RSA-2048 round trip on residue integers. It shows the arithmetic and protects nothing: the
// primes are public, there is no padding, and powmod is not constant-time.
#include <iostream>
#include <string>
#include <sunzi/sunzi.hpp>

namespace {

using sunzi::Integer;

constexpr const char* first_prime =
    "164963783492051411679381011117924204552561549378892695547611477464981236902636309689535707"
    "193711018287911858577598998789003188430573508209402018429260937136079273766950840705874110"
    "746762291010511324012997782091039412346592935146268470607350049687354452359523813193885714"
    "153793784576785368035534922467594551317";
constexpr const char* second_prime =
    "147518559982714048852143975797755560416379739773827719323374141803910937887585686145681983"
    "143557026903154205393568979444731442512857092514798915781233255002225564194855661724221750"
    "700257474766395918440813121979156010464935937053041567313652247688568024837202770888561611"
    "417077952108642320027445785278611856739";

/// The d with e·d = 1 + k·phi for some k, where e is a prime that does not divide phi.
Integer private_exponent(int e, const Integer& phi) {
  const Integer k = e - powmod(phi, e - 2, e);  // by Fermat's little theorem
  return (1 + k * phi) / e;
}

}  // namespace

int main() {
  const auto format = sunzi::Format::bits(2048 + 17, 0);
  const Integer p(format, first_prime);
  const Integer q(format, second_prime);
  const Integer n = p * q;
  const int e = 65537;
  const Integer d = private_exponent(e, (p - 1) * (q - 1));

  Integer message(format, 0);
  for (const char c : std::string("Residues need no carry.")) message = message * 256 + int{c};
  const Integer cipher = powmod(message, e, n);
  std::cout << "encrypted: " << cipher << '\n';

  std::string text;
  for (Integer rest = powmod(cipher, d, n); rest != 0; rest /= 256) {
    text.insert(text.begin(), static_cast<char>((rest % 256).to_int64()));
  }
  std::cout << "decrypted: " << text << '\n';
}

import './navigator';
import '../../components/features';
